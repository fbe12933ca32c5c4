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

Verdict verdict_of(double p, bool wins) {
  if (std::isnan(p)) return Verdict::untested;
  if (p >= stats::kSignificance) return Verdict::same;
  return wins ? Verdict::worse : Verdict::better;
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
  if ((by_run ? differences.size() : std::min(ours.size(), theirs.size())) < 2) return result;

  if (!std::ranges::all_of(ours, &Score::feasible) ||
      !std::ranges::all_of(theirs, &Score::feasible)) {
    result.baseline_is = verdict_of(result.rank_test_p(), result.wins_by_ranks());
  } else if (by_run) {
    const std::vector<double> gains = merits_of(differences);
    result.t_test_p = stats::paired_t_test(gains);
    result.baseline_is = verdict_of(result.t_test_p, stats::mean(gains) > 0);
  } else {
    const std::vector<double> a = merits_of(ours);
    const std::vector<double> b = merits_of(theirs);
    result.t_test_p = stats::t_test(a, b);
    result.baseline_is = verdict_of(result.t_test_p, stats::mean(a) > stats::mean(b));
  }
  return result;
}

}  // namespace bitclimb
