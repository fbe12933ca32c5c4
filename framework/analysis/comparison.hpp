// The tests of one algorithm's runs against the baseline's, on one problem.
#pragma once

#include <bitclimb/score.hpp>
#include <cstdint>
#include <map>

#include "analysis/statistics.hpp"

namespace bitclimb {

/// How the baseline compares with an algorithm.
enum class Verdict { better, same, worse, untested };

struct Comparison {
  /// By run number.
  using Scores = std::map<std::uint64_t, Score>;
  /// With `by_run`, runs of one number had the same instance, and are tested as pairs.
  static Comparison of(const Scores& own, const Scores& baseline, bool by_run);

  bool paired = false;
  /// By the t-test; by the rank test when a run of either is infeasible.
  Verdict baseline_is = Verdict::untested;
  double t_test_p = statistics::kUndefined;
  statistics::MannWhitney mann_whitney;
  /// Only for pairs.
  statistics::Wilcoxon wilcoxon;

  /// Wilcoxon's for pairs, and otherwise Mann and Whitney's.
  double rank_test_p() const { return paired ? wilcoxon.p : mann_whitney.p; }
  bool wins_by_ranks() const { return (paired ? wilcoxon.share_won : mann_whitney.effect) > 0.5; }
};

}  // namespace bitclimb
