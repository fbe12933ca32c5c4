#include "analysis/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/ties.hpp"

namespace bitclimb {
namespace {

namespace stats = statistics;

std::vector<Score> list_of(const Comparison::Scores& scores) {
  std::vector<Score> list;
  list.reserve(scores.size());
  for (const auto& run : scores) list.push_back(run.second);
  return list;
}

std::vector<double> merits_of(const std::vector<Score>& scores) {
  std::vector<double> merits(scores.size());
  std::ranges::transform(scores, merits.begin(), &Score::merit);
  return merits;
}

/// How much better each run is than its partner. Differences tie where the values would.
std::vector<Score> differences_of(const Comparison::Scores& own,
                                  const Comparison::Scores& baseline) {
  std::vector<Score> differences;
  double scale = 0;
  for (const auto& [run, score] : own) {
    const auto partner = baseline.find(run);
    if (partner == baseline.end()) continue;
    const Score other = partner->second;
    differences.push_back({score.merit - other.merit, score.violation - other.violation});
    scale = std::max({scale, std::abs(score.merit), std::abs(other.merit)});
  }
  std::vector<double> sizes = merits_of(differences);
  std::vector<double*> places;
  places.reserve(sizes.size());
  for (double& size : sizes) places.push_back(&(size = std::abs(size)));
  stats::join_ties(places, scale);
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    differences[k].merit = std::copysign(sizes[k], differences[k].merit);
  }
  return differences;
}

}  // namespace

Comparison Comparison::of(const Scores& own, const Scores& baseline, bool by_run) {
  const std::vector<Score> ours = list_of(own);
  const std::vector<Score> theirs = list_of(baseline);
  const std::vector<Score> differences =
      by_run ? differences_of(own, baseline) : std::vector<Score>{};
  Comparison result;
  result.paired = by_run;
  result.mann_whitney = stats::mann_whitney(ours, theirs);
  result.wilcoxon = stats::wilcoxon(differences);
  result.is_testable = (by_run ? differences.size() : std::min(ours.size(), theirs.size())) >= 2;
  if (result.is_testable && std::ranges::all_of(ours, &Score::feasible) &&
      std::ranges::all_of(theirs, &Score::feasible)) {
    result.t_test_p = by_run ? stats::paired_t_test(merits_of(differences))
                             : stats::t_test(merits_of(ours), merits_of(theirs));
  }
  return result;
}

Verdict Comparison::verdict(double corrected_p) const {
  if (!is_testable || std::isnan(corrected_p)) return Verdict::untested;
  if (corrected_p >= stats::kSignificance) return Verdict::same;
  const bool wins = (paired ? wilcoxon.share_won : mann_whitney.effect) > 0.5;
  return wins ? Verdict::worse : Verdict::better;
}

}  // namespace bitclimb
