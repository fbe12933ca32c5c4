#pragma once

#include <cstdint>
#include <optional>

namespace bitclimb {

/// When a run, or a part of one, ends: at the first limit that it reaches.
struct Budget {
  std::optional<std::uint64_t> evaluations{};
  std::optional<double> seconds{};
  /// In the problem's own sense. Only a feasible solution meets it.
  std::optional<double> target{};
  /// For a part: this fraction of the evaluations and time of the budget around it. Where that
  /// has neither, of the evaluations that the run has spent, or of 1000 for each bit if more.
  std::optional<double> share{};
  /// For a whole run: whether it ends at the problem's proven optimum.
  bool stop_at_optimum = true;
  /// For a whole run: what must be added to `target` to make it exact, if it has more digits than
  /// a double can tell apart.
  std::optional<double> target_remainder{};

  /// Whether it limits evaluations or time.
  bool bounded() const { return evaluations || seconds || share; }
};

}  // namespace bitclimb
