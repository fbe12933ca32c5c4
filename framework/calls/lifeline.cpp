#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <bitclimb/lifeline.hpp>
#include <cerrno>
#include <csignal>
#include <system_error>

namespace bitclimb {

Lifeline::Lifeline() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  reading_ = ends[0];
  writing_ = ends[1];
}

Lifeline::~Lifeline() {
  close(writing_);
  close(reading_);
}

// When the last writing end of a pipe closes, Linux signals the owner of a reading end that asked
// for it. The child keeps that end open across exec(), and its own children inherit it.
void Lifeline::start_group() const {
  close(writing_);
  setpgid(0, 0);
  fcntl(reading_, F_SETOWN, -getpid());
  fcntl(reading_, F_SETSIG, SIGKILL);
  fcntl(reading_, F_SETFL, O_ASYNC);
  fcntl(reading_, F_SETFD, 0);
}

}  // namespace bitclimb
