#include "report/tables.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/errors.hpp"

namespace bitclimb {
namespace {

using Row = std::vector<CellSummary>;
using Show = std::function<Table::Cell(const CellSummary&, const Row&)>;

/// Enough to show two digits of the row's typical deviation, and four of its values.
int decimals_for(const Row& row) {
  double size = 0;
  double spread = 0;
  for (const CellSummary& cell : row) {
    size = std::fmax(size, std::abs(cell.mean));
    spread = std::fmax(spread, cell.deviation);
  }
  const auto places = [](double value, int digits) {
    return value > 0 ? digits - 1 - static_cast<int>(std::floor(std::log10(value))) : 0;
  };
  return std::max(
      {2, places(size, size < 1 ? 4 : 3), std::min(places(spread, 2), places(size, 9))});
}

std::string fixed(double value, int decimals) {
  if (std::isnan(value)) return "";
  return decimals > 12 || std::abs(value) > 1e16 ? fmt::format("{:.5g}", value)
                                                 : fmt::format("{:.{}f}", value, decimals);
}

std::string brief(double value) {
  if (std::isinf(value)) return "never";
  return value >= 1000 ? fixed(value, 0) : fmt::format("{:.3g}", value);
}

/// Whether a table's figures depend on what counts as an evaluation.
enum class Evaluations { matter, aside };

Table tabulate(const Summary& summary, std::string title, std::string note, const Show& show,
               Evaluations evaluations = Evaluations::aside) {
  bool is_starred = false;
  Table table{std::move(title), {{{"problem"}}}, 0, std::move(note)};
  for (const Manifest::Entry& algorithm : summary.manifest.algorithms) {
    table.rows.front().push_back({algorithm.name});
  }
  for (std::size_t p = 0; p < summary.cells.size(); ++p) {
    const Manifest::Instance& problem = summary.manifest.problems[p];
    Table::Row row = {{fmt::format("{} ({})", problem.name, name_of(problem.sense))}};
    for (const CellSummary& cell : summary.cells[p]) {
      Table::Cell& shown = row.emplace_back(show(cell, summary.cells[p]));
      if (evaluations == Evaluations::aside || !cell.counts_moves || shown.text.empty()) continue;
      (shown.spread.empty() ? shown.text : shown.spread) += '*';
      is_starred = true;
    }
    if (std::any_of(row.begin() + 1, row.end(), [](const auto& c) { return !c.text.empty(); })) {
      table.rows.push_back(std::move(row));
    }
  }
  if (is_starred) {
    table.note +=
        " * Its evaluations are not comparable with the others': it works from the problem's "
        "structure, and counts each move that it prices. Compare it under a time limit.";
  }
  return table;
}

/// A sentence, or nothing if no problem has an instance for each run.
std::string pairing_note(const Manifest& manifest, std::string_view test) {
  std::vector<std::string> names;
  for (const Manifest::Instance& problem : manifest.problems) {
    if (problem.per_run) names.push_back(problem.name);
  }
  constexpr std::size_t kMostNamed = 6;
  if (names.empty()) return "";
  return fmt::format(
      " Runs that share an instance are paired{}, on {}.", test,
      names.size() > kMostNamed ? fmt::format("{} problems", names.size()) : join(names));
}

Table::Cell show_mean(const CellSummary& cell, const Row& row, std::uint64_t runs) {
  if (cell.runs == 0) return {"no runs"};
  const int decimals = decimals_for(row);
  Table::Cell shown{cell.values.empty() ? "infeasible" : fixed(cell.mean, decimals),
                    fixed(cell.deviation, decimals)};
  std::string& last = shown.spread.empty() ? shown.text : shown.spread;
  if (!cell.values.empty() && cell.values.size() < cell.runs) {
    last += fmt::format(" ({} of {} feasible)", cell.values.size(), cell.runs);
  } else if (cell.runs < runs) {
    last += fmt::format(" ({} of {} runs)", cell.runs, runs);
  }
  shown.mark = "+~-"[static_cast<std::size_t>(cell.against_baseline.baseline_is)];
  shown.bold = row.size() > 1 && !cell.values.empty() && !std::isnan(cell.rank) &&
               std::ranges::none_of(row, [&](const auto& other) { return other.rank < cell.rank; });
  return shown;
}

Table::Cell show_rank_test(const CellSummary& cell, const Row& /*row*/) {
  if (std::isnan(cell.holm_p)) return {};
  const Comparison& tests = cell.against_baseline;
  const char* const marks = cell.holm_p >= statistics::kSignificance ? "~~" : "+-";
  return {fmt::format("p {:.2g}, A12 {:.2f}", cell.holm_p, tests.mann_whitney.effect), "",
          marks[tests.wins_by_ranks() ? 1 : 0]};
}

Table::Cell show_success(const CellSummary& cell, const Row& /*row*/) {
  if (std::isnan(cell.success_rate)) return {};
  if (cell.success_rate == 0) return {"0%"};
  return {fmt::format("{:.3g}%, {}, {} s", 100 * cell.success_rate,
                      brief(cell.expected_evaluations), brief(cell.expected_seconds))};
}

Table::Cell show_shortfall(const CellSummary& cell, const Row& row) {
  if (std::isnan(cell.shortfall_percent)) return {fixed(cell.shortfall, decimals_for(row))};
  return {fixed(cell.shortfall_percent, 3) + "%"};
}

Table::Cell show_cost(const CellSummary& cell, const Row& /*row*/) {
  if (cell.runs == 0) return {};
  return {fmt::format("{}, {} s", brief(cell.mean_evaluations), brief(cell.mean_seconds))};
}

Table::Cell show_counts(const CellSummary& cell, const Row& /*row*/) {
  std::vector<std::string> counts;
  counts.reserve(cell.counts.size());
  for (const auto& count : cell.counts) counts.push_back(count.first + ' ' + brief(count.second));
  return {join(counts)};
}

}  // namespace

Table comparison_table(const Summary& summary) {
  const Manifest& manifest = summary.manifest;
  const bool is_tested = manifest.algorithms.size() > 1 && manifest.runs > 1;
  std::string note = manifest.runs == 1
                         ? "One run each."
                         : fmt::format("Mean and standard deviation of {} runs.", manifest.runs);
  if (is_tested) {
    note += fmt::format(
        " By a two-sided t-test at 0.05, {} is better (+), not different (~) or worse (-).{}",
        manifest.baseline, pairing_note(manifest, ""));
  }
  Table table = tabulate(
      summary, "Comparison", std::move(note),
      [&](const CellSummary& cell, const Row& row) { return show_mean(cell, row, manifest.runs); },
      manifest.settings.definition.contains("budget.evaluations") ? Evaluations::matter
                                                                  : Evaluations::aside);
  if (!is_tested) return table;
  Table::Row totals = {{"+/~/-"}};
  Table::Row ranks = {{"mean rank"}};
  for (std::size_t a = 0; a < manifest.algorithms.size(); ++a) {
    const auto& count = summary.totals[a];
    totals.push_back({a == summary.baseline
                          ? "baseline"
                          : fmt::format("{}/{}/{}", count[0], count[1], count[2])});
    if (summary.ranked_problems > 1) ranks.push_back({fixed(summary.friedman.mean_ranks[a], 2)});
  }
  table.rows.push_back(std::move(totals));
  if (ranks.size() > 1) table.rows.push_back(ranks);
  table.footers = ranks.size() > 1 ? 2 : 1;
  return table;
}

std::vector<Table> all_tables(const Summary& summary) {
  std::vector<Table> tables = {
      comparison_table(summary),
      tabulate(summary, "Mann-Whitney tests",
               fmt::format("Against {}, with Holm's correction within each problem. A12 is the "
                           "chance that a run beats one of the baseline's. An infeasible run ranks "
                           "below every feasible one.{}",
                           summary.manifest.baseline,
                           pairing_note(summary.manifest, ", by Wilcoxon's signed ranks")),
               show_rank_test),
      tabulate(summary, "Success",
               "The share of runs that reach the target (or else the reference, or the optimum), "
               "and the expected evaluations and time to reach it, with restarts.",
               show_success, Evaluations::matter),
      tabulate(summary, "Shortfall",
               "How far the mean is from the reference value: in percent, unless that is 0.",
               show_shortfall),
      tabulate(summary, "Cost", "The mean evaluations and time of a run.", show_cost,
               Evaluations::matter),
      tabulate(summary, "Counts", "The mean of what the components counted in a run.",
               show_counts)};
  std::erase_if(tables, [](const Table& table) { return table.rows.size() == 1; });
  return tables;
}

std::string describe_friedman(const Summary& summary) {
  const statistics::Friedman& test = summary.friedman;
  if (std::isnan(test.p)) return "";
  return fmt::format(
      "Friedman's test over {} problems: chi-squared {:.2f}, p {:.2g}. Mean ranks more than {:.2f} "
      "apart differ at 0.05 (Nemenyi).",
      summary.ranked_problems, test.statistic, test.p, test.critical_difference);
}

}  // namespace bitclimb
