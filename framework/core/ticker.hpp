#pragma once

#include <bitclimb/detail/cursor.hpp>

namespace bitclimb {

/// While it lives, a background thread makes the cursor due every few milliseconds. A run then
/// notices the clock and signals without reading either at each evaluation.
class Ticking {
 public:
  explicit Ticking(detail::Cursor& cursor);
  Ticking(const Ticking&) = delete;
  Ticking& operator=(const Ticking&) = delete;
  ~Ticking();

 private:
  detail::Cursor& cursor_;
};

/// Asks every run, now and later, to stop. Safe in a signal handler. 0 withdraws the request.
void request_interrupt(int signal);
/// The signal that asked, or 0.
int interrupt_signal();
/// Stops every run for good, when the process is about to end.
void halt_runs();
/// Whether either has been asked.
bool runs_must_stop();

}  // namespace bitclimb
