#include "core/crash.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>

#include "core/presence.hpp"
#include "core/run_state.hpp"

namespace bitclimb::detail {
namespace {

/// Long enough to print a solution of any size. It passes only if the crash left a lock held.
constexpr unsigned kRescueSeconds = 5;

constexpr std::array<std::pair<int, std::string_view>, 5> kFatalSignals = {
    {{SIGSEGV, "it crashed (segmentation fault)"},
     {SIGBUS, "it crashed (bus error)"},
     {SIGFPE, "it crashed (arithmetic error)"},
     {SIGILL, "it crashed (illegal instruction)"},
     {SIGABRT, "it crashed (aborted)"}}};

/// Text that is built without allocating, as a signal handler must.
class Note {
 public:
  Note& operator<<(std::string_view part) {
    size_ += part.copy(&text_.at(size_), text_.size() - 1 - size_);
    return *this;
  }
  std::string_view text() const { return {text_.data(), size_}; }

 private:
  std::array<char, 512> text_{};
  std::size_t size_ = 0;
};

constinit std::atomic<pid_t> catching_process = 0;
constinit std::atomic<RunState*> suspect = nullptr;
constinit std::atomic<bool> claimed = false;
constinit std::atomic<bool> noted = false;
constinit Note first_crash;
constinit bool first_was_in_problem = false;

void add_label(RunState& run, Note& note) {
  const std::string* const label = run.busy;
  if (run.evaluation().is_busy()) {
    note << Problem::kKind << " '" << run.problem().type() << "'";
  } else {
    note << (label != nullptr ? std::string_view(*label) : "the algorithm");
  }
}

/// Returns only when there is no run.
void hold_still(std::string_view cause) {
  RunState* const run = Presence::current() != nullptr ? Presence::current() : suspect.load();
  // A plugin may start processes of its own, whose ends are its own business.
  if (run == nullptr || getpid() != catching_process) return;
  if (!claimed.exchange(true)) {
    add_label(*run, first_crash);
    first_crash << " failed: " << cause;
    first_was_in_problem = run->evaluation().is_busy();
    noted = true;
  }
  for (unsigned left = kRescueSeconds; left > 0;) left = sleep(left);
  Note line;
  line << "error: " << first_crash.text() << "\n";
  std::ignore = write(STDERR_FILENO, line.text().data(), line.text().size());
  _exit(1);
}

extern "C" void on_fatal_signal(int signal) {
  for (const auto& fatal : kFatalSignals) {
    if (fatal.first == signal) hold_still(fatal.second);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

class SignalStack {
 public:
  SignalStack() {
    // The largest frame that a kernel pushes, with every vector register, is a tenth of this.
    constexpr std::size_t kBytes = 128 << 10;
    stack_t stack{};
    if (sigaltstack(nullptr, &stack) != 0 || stack.ss_flags != SS_DISABLE) return;
    memory_.reserve(kBytes);
    stack = {.ss_sp = memory_.data(), .ss_flags = 0, .ss_size = kBytes};
    sigaltstack(&stack, nullptr);
  }
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack() {
    const stack_t none{.ss_sp = nullptr, .ss_flags = SS_DISABLE, .ss_size = 0};
    if (memory_.capacity() > 0) sigaltstack(&none, nullptr);
  }

 private:
  std::vector<char> memory_;
};

}  // namespace

void catch_crashes() {
  struct sigaction action{};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = SA_ONSTACK;
  for (const auto& fatal : kFatalSignals) sigaction(fatal.first, &action, nullptr);
  catching_process = getpid();
}

// Each call of exit() uses up one handler.
void catch_exits(std::size_t threads) {
  static std::size_t handlers = 0;
  for (; handlers < threads; ++handlers) std::atexit([] { hold_still("it called exit()"); });
}

void set_crash_suspect(RunState* run) { suspect = run; }

void give_thread_a_signal_stack() { thread_local const SignalStack stack; }

std::optional<Crash> find_crash() {
  if (!noted) return std::nullopt;
  return Crash{std::string(first_crash.text()), first_was_in_problem};
}

std::string label_of_busy(RunState& run) {
  Note note;
  add_label(run, note);
  return std::string(note.text());
}

}  // namespace bitclimb::detail
