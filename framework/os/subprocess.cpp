#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bitclimb/subprocess.hpp>
#include <csignal>
#include <cstring>
#include <semaphore>
#include <span>
#include <thread>

#include "os/lifeline.hpp"
#include "os/process.hpp"

namespace bitclimb {
namespace {

/// Appends what is ready, and closes the descriptor at its end.
void drain(Descriptor& source, std::string& text) {
  std::array<char, 4096> buffer;  // NOLINT(cppcoreguidelines-pro-type-member-init): read() fills it
  const ssize_t size = read(source.get(), buffer.data(), buffer.size());
  if (size > 0) text.append(buffer.data(), size);
  if (size == 0) source.reset();
}

/// Adds this process's settings, but for those that have been given another value.
std::vector<std::string> with_inherited(std::vector<std::string> settings) {
  const std::size_t own = settings.size();
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view name(*inherited, std::strcspn(*inherited, "=") + 1);
    const auto replaces = [&](const std::string& setting) { return setting.starts_with(name); };
    if (std::ranges::none_of(std::span(settings).first(own), replaces))
      settings.emplace_back(*inherited);
  }
  return settings;
}

}  // namespace

bool is_program(const std::string& path) {
  return access(path.c_str(), X_OK) == 0 && !std::filesystem::is_directory(path);
}

struct Subprocess::State {
  Pipe input;
  Pipe output;
  Pipe errors;
  Lifeline lifeline;
  int id = -1;
  std::binary_semaphore started{0};
  std::binary_semaphore finished{0};
  std::thread parent;

  void start(const char* program, const char* folder, char** words, char** environment) {
    id = fork();
    if (id > 0) setpgid(id, id);
    if (id != 0) return;
    lifeline.start_group();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(input.reading.get(), STDIN_FILENO);
    dup2(output.writing.get(), STDOUT_FILENO);
    dup2(errors.writing.get(), STDERR_FILENO);
    if (chdir(folder) == 0) execve(program, words, environment);
    constexpr std::string_view kMessage =
        "it could not be started; does a script lack its #! line?\n";
    std::ignore = write(STDERR_FILENO, kMessage.data(), kMessage.size());
    _exit(127);
  }
};

Subprocess::Subprocess(const std::string& program, std::vector<std::string> arguments,
                       const std::string& folder, std::vector<std::string> settings)
    : state_(std::make_unique<State>()) {
  settings = with_inherited(std::move(settings));
  // The kernel kills the child when the thread that forked it ends, even by SIGKILL. So that thread
  // must last as long as this object, which the caller's may not.
  state_->parent = std::thread([&, &own = *state_] {
    own.start(program.c_str(), folder.c_str(), pointers_to(arguments).data(),
              pointers_to(settings).data());
    own.started.release();
    if (own.id > 0) own.finished.acquire();
  });
  state_->started.acquire();
  if (state_->id < 0) {
    state_->parent.join();
    throw std::system_error(EAGAIN, std::generic_category(), "cannot start " + program);
  }
  state_->output.writing.reset();
  state_->errors.writing.reset();
  // Our copy of the input's reading end stays open, so that writing never raises SIGPIPE.
  fcntl(state_->input.writing.get(), F_SETFL, O_NONBLOCK);
}

Subprocess::~Subprocess() {
  kill(-state_->id, SIGKILL);
  kill(state_->id, SIGKILL);
  wait_for_process(state_->id);
  state_->finished.release();
  state_->parent.join();
}

bool Subprocess::exchange(std::string_view& unsent, std::string& output, std::string& errors,
                          int milliseconds) {
  std::array<pollfd, 3> watched = {{{unsent.empty() ? -1 : state_->input.writing.get(), POLLOUT, 0},
                                    {state_->output.reading.get(), POLLIN, 0},
                                    {state_->errors.reading.get(), POLLIN, 0}}};
  if (poll(watched.data(), watched.size(), milliseconds) <= 0) return false;
  if (watched[0].revents != 0) {
    const ssize_t sent = write(watched[0].fd, unsent.data(), unsent.size());
    if (sent > 0) unsent.remove_prefix(sent);
  }
  if (watched[1].revents != 0) drain(state_->output.reading, output);
  if (watched[2].revents != 0) drain(state_->errors.reading, errors);
  return true;
}

void Subprocess::close_input() { state_->input.writing.reset(); }
bool Subprocess::has_closed_output() const { return state_->output.reading.get() < 0; }

// The child is not waited for, so that no other process can take the number of its group.
std::optional<std::string> Subprocess::ending(std::chrono::milliseconds patience) const {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (true) {
    siginfo_t info{};
    if (waitid(P_PID, state_->id, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0) {
      return info.si_code == CLD_EXITED ? fmt::format("exited with status {}", info.si_status)
                                        : fmt::format("was killed by signal {}", info.si_status);
    }
    if (std::chrono::steady_clock::now() >= deadline) return std::nullopt;
    std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
}

}  // namespace bitclimb
