#pragma once

#include <bitclimb/result.hpp>
#include <vector>

namespace bitclimb::detail {

/// A run's improvements, in order. It stays small however many there are.
class History {
 public:
  const std::vector<Improvement>& steps() const { return steps_; }
  void clear() { steps_.clear(); }

  void add(const Improvement& step) {
    if (steps_.size() > kKeptInFull) {
      const std::uint64_t before = steps_[steps_.size() - 2].evaluations;
      if (steps_.back().evaluations - before < before / kResolution) steps_.pop_back();
    }
    steps_.push_back(step);
  }

 private:
  static constexpr std::size_t kKeptInFull = 10'000;
  /// Later steps are merged while they are within one part in this many: too near for any plot.
  static constexpr std::uint64_t kResolution = 1000;

  std::vector<Improvement> steps_;
};

}  // namespace bitclimb::detail
