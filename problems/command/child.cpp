#include "child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bitclimb/black_box.hpp>
#include <bitclimb/error.hpp>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <span>
#include <sstream>
#include <system_error>

#include "answer.hpp"

namespace bitclimb::command {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kErrorTail = 2000;
constexpr std::size_t kLongestAnswer = 4096;
constexpr std::string_view kBlanks = " \t\r\n";

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Appends what is ready, and closes the descriptor at its end.
void drain(Descriptor& source, std::string& text) {
  std::array<char, 4096> buffer;  // NOLINT(cppcoreguidelines-pro-type-member-init): read() fills it
  const ssize_t size = read(source.get(), buffer.data(), buffer.size());
  if (size > 0) text.append(buffer.data(), size);
  if (size == 0) source.reset();
}

}  // namespace

void Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  reading.reset(ends[0]);
  writing.reset(ends[1]);
}

Child::Child(const std::string& program, std::vector<std::string> arguments,
             const std::string& folder, std::vector<std::string> settings)
    : arguments_(std::move(arguments)) {
  // The kernel kills the child when the thread that forked it ends, even by SIGKILL. So that thread
  // must last as long as this object, which the caller's may not.
  parent_ = std::jthread([&] {
    start(program, folder, std::move(settings));
    started_.release();
    finished_.acquire();
  });
  started_.acquire();
  output_.writing.reset();
  errors_.writing.reset();
  // Our copy of the input's reading end stays open, so that writing never raises SIGPIPE.
  fcntl(input_.writing.get(), F_SETFL, O_NONBLOCK);
}

void Child::start(const std::string& program, const std::string& folder,
                  std::vector<std::string> settings) {
  const std::size_t own = settings.size();
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view name(*inherited, std::strcspn(*inherited, "=") + 1);
    const auto replaces = [&](const std::string& setting) { return setting.starts_with(name); };
    if (std::ranges::none_of(std::span(settings).first(own), replaces))
      settings.emplace_back(*inherited);
  }
  const std::vector<char*> words = pointers_to(arguments_);
  const std::vector<char*> environment = pointers_to(settings);
  id_ = fork();
  if (id_ > 0) setpgid(id_, id_);
  if (id_ != 0) return;

  lifeline_.start_group();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(input_.reading.get(), STDIN_FILENO);
  dup2(output_.writing.get(), STDOUT_FILENO);
  dup2(errors_.writing.get(), STDERR_FILENO);
  if (chdir(folder.c_str()) == 0) execve(program.c_str(), words.data(), environment.data());
  constexpr std::string_view kMessage =
      "it could not be started; does a script lack its #! line?\n";
  std::ignore = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(127);
}

Child::~Child() {
  if (id_ > 0) {
    // The end of its input tells it to finish; one that is still busy gets no time to.
    input_.writing.reset();
    if (!waiting_) ending(25ms);
    kill(-id_, SIGKILL);
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  finished_.release();
}

bool Child::exchange(std::string_view& unsent, int milliseconds) {
  std::array<pollfd, 3> watched = {{{unsent.empty() ? -1 : input_.writing.get(), POLLOUT, 0},
                                    {output_.reading.get(), POLLIN, 0},
                                    {errors_.reading.get(), POLLIN, 0}}};
  if (poll(watched.data(), watched.size(), milliseconds) <= 0) return false;
  if (watched[0].revents != 0) {
    const ssize_t sent = write(input_.writing.get(), unsent.data(), unsent.size());
    if (sent > 0) unsent.remove_prefix(sent);
  }
  if (watched[1].revents != 0) drain(output_.reading, received_);
  if (watched[2].revents != 0) drain(errors_.reading, error_tail_);
  if (error_tail_.size() > 2 * kErrorTail) error_tail_.erase(0, error_tail_.size() - kErrorTail);
  return true;
}

std::optional<std::string> Child::ask(const std::string& line,
                                      const std::function<bool()>& give_up) {
  if (id_ < 0) fail("could not be started: there are too many processes");
  // A stray line would pair every later answer with the wrong solution.
  const auto expect_silence = [&] {
    if (received_.find_first_not_of(kBlanks) != std::string::npos) {
      const std::string rest = received_.substr(received_.find_first_not_of(kBlanks));
      fail_for_stray(rest.substr(0, rest.find_first_of("\r\n")));
    }
    received_.clear();
  };
  std::string_view unsent;
  exchange(unsent, 0);
  expect_silence();

  waiting_ = true;
  unsent = line;
  while (received_.find('\n') == std::string::npos) {
    if (received_.size() > kLongestAnswer)
      fail("printed " + quote(received_) + ", which is not a number");
    const bool closed = output_.reading.get() < 0;
    if (closed || !exchange(unsent, 5)) {
      const std::optional<std::string> end = ending(closed ? 25ms : 0ms);
      if (closed || (end && !exchange(unsent, 0)))
        fail(end.value_or("closed its output") + " before answering");
    }
    if (received_.find('\n') == std::string::npos && give_up()) return std::nullopt;
  }
  if (!unsent.empty()) expect_silence();
  waiting_ = false;
  std::string answer = received_.substr(0, received_.find('\n'));
  received_.erase(0, answer.size());
  answer.erase(answer.find_last_not_of(kBlanks) + 1);
  answer.erase(0, answer.find_first_not_of(kBlanks));
  return answer;
}

std::vector<std::string> Child::finish(double seconds) {
  input_.writing.reset();
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  std::string_view nothing;
  while (std::chrono::steady_clock::now() < deadline && received_.size() < 16 * kLongestAnswer &&
         (exchange(nothing, 1) || !ending(0ms))) {
  }
  exchange(nothing, 0);
  std::istringstream rest(received_);
  std::vector<std::string> lines;
  for (std::string line; std::getline(rest >> std::ws, line);) {
    lines.push_back(line.substr(0, line.find_last_not_of(kBlanks) + 1));
  }
  if (waiting_ && !lines.empty()) lines.erase(lines.begin());
  return lines;
}

std::optional<std::string> Child::ending(std::chrono::milliseconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (true) {
    siginfo_t info{};
    if (waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0) {
      return info.si_code == CLD_EXITED ? fmt::format("exited with status {}", info.si_status)
                                        : fmt::format("was killed by signal {}", info.si_status);
    }
    if (std::chrono::steady_clock::now() >= deadline) return std::nullopt;
    std::this_thread::sleep_for(500us);
  }
}

void Child::fail(const std::string& cause) { throw std::runtime_error(describe_failure(cause)); }

void Child::fail_for_stray(const std::string& line) {
  const bool is_answer = parse_answer(line).has_value();
  const std::string message = describe_failure(
      fmt::format("printed {} unasked{}; print one line for each solution, and any other text to "
                  "standard error",
                  quote(line), is_answer ? ", so its values may belong to other solutions" : ""));
  if (is_answer) throw MisalignedValues(message);
  throw std::runtime_error(message);
}

std::string Child::describe_failure(const std::string& cause) {
  std::string_view nothing;
  for (int round = 0; round < 32 && exchange(nothing, 0); ++round) {
  }
  std::string message = name_;
  for (const std::string& argument : arguments_) message += ' ' + quote(argument);
  message += ' ' + cause;
  error_tail_.erase(error_tail_.find_last_not_of(kBlanks) + 1);
  if (!error_tail_.empty()) message += "\nits standard error ends:\n" + error_tail_;
  return message;
}

}  // namespace bitclimb::command
