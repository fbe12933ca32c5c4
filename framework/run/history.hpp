#pragma once

#include <algorithm>
#include <bitclimb/result.hpp>
#include <bitclimb/score.hpp>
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

  /// Adds those steps of several runs that improve on all before them. Under a count their order is
  /// that of their evaluations, which timing cannot change. `in_all` turns one run's into the
  /// total.
  template <class Count>
  void merge(std::vector<Improvement> found, double merit_sign, bool is_counted, Count in_all) {
    std::ranges::stable_sort(found, [&](const Improvement& a, const Improvement& b) {
      return is_counted ? a.evaluations < b.evaluations : a.seconds < b.seconds;
    });
    const auto score_of = [&](const Improvement& step) {
      return Score{merit_sign * step.value, step.violation};
    };
    for (Improvement step : found) {
      step.evaluations = in_all(step.evaluations);
      if (!steps_.empty()) {
        if (!(score_of(step) > score_of(steps_.back()))) continue;
        step.evaluations = std::max(step.evaluations, steps_.back().evaluations);
        step.seconds = std::max(step.seconds, steps_.back().seconds);
      }
      add(step);
    }
  }

 private:
  static constexpr std::size_t kKeptInFull = 10'000;
  /// Later steps are merged while they are within one part in this many: too near for any plot.
  static constexpr std::uint64_t kResolution = 1000;

  std::vector<Improvement> steps_;
};

}  // namespace bitclimb::detail
