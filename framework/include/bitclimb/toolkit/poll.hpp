#pragma once

#include <bitclimb/run.hpp>

namespace bitclimb {

/// Lets a long set-up end with its run. It outlasts a short time slice, since the set-up would only
/// have to start again in the next.
class Poll {
 public:
  /// One that never stops anything.
  Poll() = default;
  explicit Poll(const Run& run) : run_(&run) {}

  /// Throws Stop if the run's time is up.
  void operator()() const {
    if (run_ != nullptr && run_->is_out_of_time()) throw Stop();
  }
  /// The same in a loop, at one position in `period`. Reading the clock takes some 20 ns.
  void at(std::size_t position, std::size_t period = 4096) const {
    if (position % period == period - 1) (*this)();
  }

 private:
  const Run* run_ = nullptr;
};

}  // namespace bitclimb
