#pragma once

#include <csignal>
#include <ctime>
#include <exception>

namespace bitclimb {

/// Writing to a reader that has left, as `head` does, ends the process. This puts that off until
/// the end of the scope, so that a command can print first, in case the disk is full, and then
/// save.
class HeldPipeSignal {
 public:
  HeldPipeSignal() {
    sigemptyset(&pipe_);
    sigaddset(&pipe_, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe_, &before_);
  }
  HeldPipeSignal(const HeldPipeSignal&) = delete;
  HeldPipeSignal& operator=(const HeldPipeSignal&) = delete;

  ~HeldPipeSignal() {
    // A failure to save is still to be told.
    if (std::uncaught_exceptions() == exceptions_) pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

  /// The process goes on after all. Returns whether it would have ended.
  bool discard() {
    const timespec at_once{};
    return sigtimedwait(&pipe_, nullptr, &at_once) == SIGPIPE;
  }

 private:
  sigset_t pipe_{};
  sigset_t before_{};
  int exceptions_ = std::uncaught_exceptions();
};

}  // namespace bitclimb
