#pragma once

#include <csignal>
#include <exception>

namespace bitclimb::cli {

/// A command prints before it saves, so that a full disk loses nothing. But a reader that has left,
/// as `head` does, would end it between the two. This delays that end until the scope's.
class LatePipeSignal {
 public:
  LatePipeSignal() {
    sigset_t pipe;
    sigemptyset(&pipe);
    sigaddset(&pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe, &before_);
  }
  LatePipeSignal(const LatePipeSignal&) = delete;
  LatePipeSignal& operator=(const LatePipeSignal&) = delete;

  ~LatePipeSignal() {
    // A failure to save is still to be told.
    if (std::uncaught_exceptions() == 0) pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  sigset_t before_{};
};

}  // namespace bitclimb::cli
