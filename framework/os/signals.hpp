// Signals that ask the process to stop, and those that a crash raises.
#pragma once

#include <string_view>

namespace bitclimb {

/// Asks every run, now and later, to stop. Safe in a signal handler. 0 withdraws the request.
void request_interrupt(int signal);
/// The signal that asked, or 0.
int interrupt_signal();
/// Stops every run for good, when the process is about to end.
void halt_runs();
/// Whether either has been asked.
bool runs_must_stop();

/// From now on Ctrl-C, SIGTERM and SIGHUP request an interrupt. A later Ctrl-C ends the process.
void stop_runs_on_signals();
/// From now on Ctrl-C and SIGTERM print the text, which must last, and end the process.
void print_and_exit_on_signals(std::string_view text);

/// From now on a fatal signal calls `handler` with a description, such as "it crashed (aborted)".
/// If that returns, the signal ends the process as usual.
void handle_fatal_signals(void (*handler)(std::string_view cause));
/// Lets this thread handle a signal after its stack has overflowed.
void give_thread_a_signal_stack();
/// Sleeps, prints the text on standard error, and exits with status 1. Safe in a signal handler.
[[noreturn]] void fail_after(unsigned seconds, std::string_view text);

}  // namespace bitclimb
