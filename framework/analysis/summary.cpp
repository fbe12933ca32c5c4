#include "analysis/summary.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb {
namespace {

namespace stats = statistics;

double sign_of(Sense sense) { return sense == Sense::max ? 1 : -1; }

void measure_success(const Results::Cell& runs, double sign, CellSummary& cell) {
  double successes = 0;
  double evaluations = 0;
  double seconds = 0;
  for (const auto& numbered : runs) {
    const Result& run = numbered.second;
    const auto hit = std::find_if(run.history.begin(), run.history.end(), [&](const auto& step) {
      return step.violation == 0 && sign * step.value >= sign * cell.target;
    });
    const bool success = hit != run.history.end();
    successes += success ? 1 : 0;
    evaluations += static_cast<double>(success ? hit->evaluations : run.evaluations);
    seconds += success ? hit->seconds : run.seconds;
  }
  cell.success_rate = successes / static_cast<double>(runs.size());
  cell.expected_evaluations = successes > 0 ? evaluations / successes : INFINITY;
  cell.expected_seconds = successes > 0 ? seconds / successes : INFINITY;
}

double target_of(const Results& results, std::size_t p) {
  const Manifest::Instance& problem = results.manifest().problems[p];
  if (problem.target || problem.reference)
    return problem.target ? *problem.target : *problem.reference;
  // A bound is known to be the optimum only once some run has reached it.
  for (std::size_t a = 0; a < results.manifest().algorithms.size(); ++a) {
    for (const auto& run : results.cell(p, a)) {
      if (run.second.feasible() && run.second.value == problem.bound) return run.second.value;
    }
  }
  return stats::kUndefined;
}

CellSummary describe(const Results::Cell& runs, const Manifest::Instance& problem, double target) {
  CellSummary cell;
  cell.runs = runs.size();
  if (runs.empty()) return cell;
  std::vector<double> evaluations;
  std::vector<double> seconds;
  for (const auto& run : runs) {
    if (run.second.feasible()) cell.values.push_back(run.second.value);
    evaluations.push_back(static_cast<double>(run.second.evaluations));
    seconds.push_back(run.second.seconds);
  }
  std::sort(cell.values.begin(), cell.values.end());
  const double sign = sign_of(problem.sense);
  cell.mean = stats::mean(cell.values);
  cell.deviation = stats::deviation(cell.values);
  cell.median = stats::quantile(cell.values, 0.5);
  cell.best = stats::quantile(cell.values, sign > 0 ? 1 : 0);
  cell.worst = stats::quantile(cell.values, sign > 0 ? 0 : 1);
  cell.mean_evaluations = stats::mean(evaluations);
  cell.mean_seconds = stats::mean(seconds);
  cell.target = target;
  if (!std::isnan(cell.target)) measure_success(runs, sign, cell);
  if (problem.reference) {
    cell.shortfall = sign * (*problem.reference - cell.mean) + 0.0;
    if (*problem.reference != 0) {
      cell.shortfall_percent = 100 * cell.shortfall / std::abs(*problem.reference);
    }
  }
  return cell;
}

std::vector<Score> scores_of(const Results::Cell& runs, double sign) {
  std::vector<Score> scores;
  for (const auto& run : runs) scores.push_back({sign * run.second.value, run.second.violation});
  return scores;
}

void judge(CellSummary& cell, const CellSummary& baseline, double sign) {
  if (cell.runs < 2 || baseline.runs < 2) return;
  const bool feasible = cell.values.size() == cell.runs && baseline.values.size() == baseline.runs;
  if (feasible) cell.t_test_p = stats::t_test(cell.values, baseline.values);
  const double p = feasible ? cell.t_test_p : cell.mann_whitney.p;
  const bool wins =
      feasible ? sign * (cell.mean - baseline.mean) > 0 : cell.mann_whitney.effect > 0.5;
  if (p >= stats::kSignificance) cell.baseline_is = Verdict::same;
  if (p < stats::kSignificance) cell.baseline_is = wins ? Verdict::worse : Verdict::better;
}

void compare(std::vector<CellSummary>& row, const Results& results, std::size_t problem,
             std::size_t baseline) {
  const double sign = sign_of(results.manifest().problems[problem].sense);
  const std::vector<Score> theirs = scores_of(results.cell(problem, baseline), sign);
  std::vector<double> p(row.size(), stats::kUndefined);
  for (std::size_t a = 0; a < row.size(); ++a) {
    if (a == baseline) continue;
    row[a].mann_whitney = stats::mann_whitney(scores_of(results.cell(problem, a), sign), theirs);
    p[a] = row[a].mann_whitney.p;
    judge(row[a], row[baseline], sign);
  }
  p = stats::holm(p);
  for (std::size_t a = 0; a < row.size(); ++a) row[a].holm_p = p[a];
}

std::optional<stats::Ranking> rank_row(std::vector<CellSummary>& row, double sign) {
  std::vector<Score> scores;
  for (const CellSummary& cell : row) {
    if (cell.runs == 0) return std::nullopt;
    const double feasible =
        static_cast<double>(cell.values.size()) / static_cast<double>(cell.runs);
    // A plain sum of whole values is exact, so equal means tie.
    long double sum = 0;
    for (const double value : cell.values) sum += value;
    const auto mean = static_cast<double>(sum / std::max<std::size_t>(cell.values.size(), 1));
    scores.push_back({sign * mean, 1 - feasible});
  }
  stats::Ranking ranking = stats::rank(scores);
  for (std::size_t a = 0; a < row.size(); ++a) row[a].rank = ranking.ranks[a];
  return ranking;
}

}  // namespace

Summary::Summary(const Results& results)
    : manifest(results.manifest()), totals(manifest.algorithms.size()) {
  for (std::size_t a = 0; a < manifest.algorithms.size(); ++a) {
    if (manifest.algorithms[a].name == manifest.baseline) baseline = a;
  }
  std::vector<stats::Ranking> rankings;
  for (std::size_t p = 0; p < manifest.problems.size(); ++p) {
    std::vector<CellSummary>& row = cells.emplace_back();
    const double target = target_of(results, p);
    for (std::size_t a = 0; a < manifest.algorithms.size(); ++a) {
      row.push_back(describe(results.cell(p, a), manifest.problems[p], target));
    }
    compare(row, results, p, baseline);
    for (std::size_t a = 0; a < row.size(); ++a) {
      const Verdict verdict = row[a].baseline_is;
      if (verdict != Verdict::untested) ++totals[a].at(static_cast<std::size_t>(verdict));
    }
    if (auto ranking = rank_row(row, sign_of(manifest.problems[p].sense))) {
      rankings.push_back(std::move(*ranking));
    }
  }
  friedman = stats::friedman(rankings);
  ranked_problems = rankings.size();
}

}  // namespace bitclimb
