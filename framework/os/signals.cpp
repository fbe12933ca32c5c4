#include "os/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <tuple>
#include <vector>

namespace bitclimb {
namespace {

constexpr std::array<std::pair<int, std::string_view>, 5> kFatalSignals = {
    {{SIGSEGV, "it crashed (segmentation fault)"},
     {SIGBUS, "it crashed (bus error)"},
     {SIGFPE, "it crashed (arithmetic error)"},
     {SIGILL, "it crashed (illegal instruction)"},
     {SIGABRT, "it crashed (aborted)"}}};

constinit std::atomic<int> requested_signal = 0;
constinit std::atomic<bool> halted = false;
constinit std::string_view last_words;
void (*fatal_handler)(std::string_view) = nullptr;

extern "C" void on_signal(int signal) {
  // A terminal, `timeout` and `mpirun` may each deliver one request twice in quick succession.
  static std::atomic<std::time_t> first = 0;
  if (interrupt_signal() == 0) {
    first = std::time(nullptr);
    request_interrupt(signal);
  } else if (signal == SIGINT && std::time(nullptr) > first + 1) {
    std::_Exit(128 + signal);
  }
}

extern "C" void print_last_words(int /*signal*/) {
  std::_Exit(::write(STDOUT_FILENO, last_words.data(), last_words.size()) < 0 ? 1 : 0);
}

extern "C" void on_fatal_signal(int signal) {
  for (const auto& fatal : kFatalSignals) {
    if (fatal.first == signal) fatal_handler(fatal.second);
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

void request_interrupt(int signal) { requested_signal = signal; }
int interrupt_signal() { return requested_signal; }
void halt_runs() { halted = true; }
bool runs_must_stop() { return requested_signal != 0 || halted; }

void stop_runs_on_signals() {
  struct sigaction action{};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  struct sigaction before{};
  sigaction(SIGHUP, nullptr, &before);
  if (before.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // Respects nohup.
}

void print_and_exit_on_signals(std::string_view text) {
  last_words = text;
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, print_last_words);
}

void handle_fatal_signals(void (*handler)(std::string_view cause)) {
  fatal_handler = handler;
  struct sigaction action{};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = SA_ONSTACK;
  for (const auto& fatal : kFatalSignals) sigaction(fatal.first, &action, nullptr);
}

void give_thread_a_signal_stack() { thread_local const SignalStack stack; }

void fail_after(unsigned seconds, std::string_view text) {
  while (seconds > 0) seconds = sleep(seconds);
  std::ignore = write(STDERR_FILENO, text.data(), text.size());
  _exit(1);
}

}  // namespace bitclimb
