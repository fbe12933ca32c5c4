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
  /// False with a single run on either side.
  bool is_testable = false;
  /// For those who need it beside the rank test; it decides no verdict, and is not corrected.
  double t_test_p = statistics::kUndefined;
  statistics::MannWhitney mann_whitney;
  /// Only for pairs.
  statistics::Wilcoxon wilcoxon;

  /// Wilcoxon's for pairs, and otherwise Mann and Whitney's.
  double rank_test_p() const { return paired ? wilcoxon.p : mann_whitney.p; }
  /// From the rank test's p, once that is corrected for multiple tests.
  Verdict verdict(double corrected_p) const;
};

}  // namespace bitclimb
