// Holds a thread still when it crashes inside a run, so that another can tell the user.
#pragma once

#include <optional>
#include <string>

namespace bitclimb::detail {

class RunState;

struct Crash {
  /// It names the component.
  std::string message;
  bool in_problem = false;
};

/// From now on, a fatal signal during a run is kept for find_crash(). If nobody
/// has ended the process after a few seconds, the message is printed and the status is 1.
void catch_crashes();
/// Likewise for exit(), from up to that many threads at once. Call it from one at a time.
void catch_exits(std::size_t threads);
/// Says which run to blame for a thread that has none of its own; null between runs.
void set_crash_suspect(RunState* run);

std::optional<Crash> find_crash();

/// How messages name whatever a run is in at this moment.
std::string label_of_busy(RunState& run);

}  // namespace bitclimb::detail
