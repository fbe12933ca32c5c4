// Who is running on this thread, so that a crash or a hang can be put down to a component.
#pragma once

#include <string>

namespace bitclimb::detail {

class RunState;

/// While it lives, this thread works for that run, under the eye of the Watchdog if there is one.
class Presence {
 public:
  explicit Presence(RunState& run);
  Presence(const Presence&) = delete;
  Presence& operator=(const Presence&) = delete;
  ~Presence();

  /// Null outside a run. Safe in a signal handler.
  static RunState* current();

 private:
  RunState& run_;
  RunState* outer_;
};

/// While it lives, the component with that label is the one that this thread's run is in.
class Busy {
 public:
  explicit Busy(const std::string& label);
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;
  ~Busy();

 private:
  RunState* run_;
  const std::string* outer_ = nullptr;
};

}  // namespace bitclimb::detail
