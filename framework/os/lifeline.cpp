#include "os/lifeline.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

namespace bitclimb {

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  reading.reset(ends[0]);
  writing.reset(ends[1]);
}

// When the last writing end of a pipe closes, Linux signals the owner of a reading end that asked
// for it. The child keeps that end open across exec(), and its own children inherit it.
void Lifeline::start_group() {
  pipe_.writing.reset();
  setpgid(0, 0);
  fcntl(pipe_.reading.get(), F_SETOWN, -getpid());
  fcntl(pipe_.reading.get(), F_SETSIG, SIGKILL);
  fcntl(pipe_.reading.get(), F_SETFL, O_ASYNC);
  fcntl(pipe_.reading.get(), F_SETFD, 0);
}

}  // namespace bitclimb
