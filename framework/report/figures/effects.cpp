// The effect of a swept parameter.

#include <algorithm>

#include "analysis/sweeps.hpp"
#include "base/errors.hpp"
#include "report/escape.hpp"
#include "report/figures/common.hpp"

namespace bitclimb {
namespace {

/// The sweeps are known by their stored names. A line takes its name from the shown ones, where
/// those still hold the swept part.
template <class Entry>
std::vector<Sweep> sweeps_of(const std::vector<Entry>& entries) {
  std::vector<std::string> stored;
  stored.reserve(entries.size());
  for (const Entry& entry : entries)
    stored.push_back(entry.stored_name.empty() ? entry.name : entry.stored_name);
  std::vector<Sweep> sweeps = sweeps_among(stored);
  for (Sweep& sweep : sweeps) {
    for (Sweep::Line& line : sweep.lines) {
      const Sweep::Member& first = line.members.front();
      std::string shown = entries[first.entry].name;
      const std::string part = fmt::format("/{}={}", sweep.key, sweep.values[first.value]);
      const std::size_t at = (shown + '/').find(part + '/');
      if (at != std::string::npos) line.name = shown.erase(at, part.size());
    }
  }
  return sweeps;
}

figures::Axis axis_of(const Sweep& sweep) {
  // Values such as 10, 100 and 1000 were chosen on a logarithmic scale.
  constexpr double kLogarithmicRatio = 10;
  const std::vector<double>& numbers = sweep.numbers;
  figures::Axis axis{sweep.key, -0.5, static_cast<double>(sweep.values.size()) - 0.5};
  for (std::size_t k = 0; k < sweep.values.size(); ++k) {
    axis.given_ticks.push_back(
        {numbers.empty() ? static_cast<double>(k) : numbers[k], sweep.values[k]});
  }
  if (numbers.empty()) return axis;
  const double middle = numbers[numbers.size() / 2];
  axis.is_logarithmic = numbers.front() > 0 &&
                        numbers.back() >= kLogarithmicRatio * numbers.front() &&
                        middle < 0.4 * (numbers.front() + numbers.back());
  return axis.span(numbers.front(), numbers.back());
}

/// `sample_of` gives an entry's y and ends.
template <class Sample>
std::vector<figures::Series::Sample> samples_along(const Sweep& sweep, const Sweep::Line& line,
                                                   const Sample& sample_of) {
  std::vector<figures::Series::Sample> samples;
  for (const Sweep::Member& member : line.members) {
    figures::Series::Sample sample = sample_of(member.entry);
    sample.x =
        sweep.numbers.empty() ? static_cast<double>(member.value) : sweep.numbers[member.value];
    if (!std::isnan(sample.y)) samples.push_back(sample);
  }
  return samples;
}

figures::Series::Sample mean_with_interval(const CellSummary& cell) {
  const double reach = statistics::confidence_reach(cell.deviation, cell.values.size());
  return {0, cell.mean, cell.mean - reach, cell.mean + reach};
}

/// Of an algorithm, over a sweep of problems.
std::string remark_along(const Sweep::Line& line, const Summary& summary, std::size_t algorithm) {
  bool counts_moves = false;
  bool has_infeasible = false;
  for (const Sweep::Member& member : line.members) {
    const CellSummary& cell = summary.cells[member.entry][algorithm];
    counts_moves |= cell.counts_moves;
    has_infeasible |= cell.has_infeasible_runs();
  }
  std::vector<std::string> remarks;
  if (counts_moves) remarks.emplace_back("counts moves");
  if (has_infeasible) remarks.emplace_back("not always feasible");
  return join(remarks);
}

figures::Columns mean_columns() { return {"", "mean", "ci95_low", "ci95_high"}; }

void add_effect(Figures& all, std::string name, const Sweep& sweep, figures::Chart chart,
                figures::Columns columns) {
  chart.style = figures::Chart::Style::points;
  chart.x = axis_of(sweep);
  if (chart.y.given_ticks.empty()) chart.fit_y();
  columns.x = sweep.key == "time" && !sweep.numbers.empty() ? "seconds" : sweep.key;
  if (sweep.numbers.empty()) columns.x_labels = sweep.values;
  std::ranges::move(figures::figure_of(std::move(name), std::move(chart), std::move(columns)),
                    std::back_inserter(all));
}

}  // namespace

Figures sweep_figures(const Study& study, std::size_t problem) {
  const Manifest::Instance& instance = study.manifest().problems[problem];
  Figures all;
  std::set<std::string> taken;
  for (const Sweep& sweep : sweeps_of(study.manifest().algorithms)) {
    figures::Chart chart{fmt::format("{}: the effect of {}", instance.name, sweep.key),
                         {},
                         {figures::with_sense("mean value", instance.sense)}};
    chart.rule = figures::best_known(study, problem);
    for (const Sweep::Line& line : sweep.lines) {
      chart.series.push_back({line.name, {}, samples_along(sweep, line, [&](std::size_t a) {
                                return mean_with_interval(study.summary.cells[problem][a]);
                              })});
    }
    add_effect(all,
               fmt::format("{}-sweep-{}", figures::stem_of(study, problem),
                           file_name_for(sweep.key, taken)),
               sweep, std::move(chart), mean_columns());
  }
  return all;
}

Figures sweep_figures(const Study& study) {
  if (study.summary.ranked_problems < 2) return {};
  Figures all;
  std::set<std::string> taken;
  for (const Sweep& sweep : sweeps_of(study.manifest().algorithms)) {
    figures::Chart chart{
        fmt::format("The effect of {} over {} problems", sweep.key, study.summary.ranked_problems),
        {},
        figures::rank_axis(study.manifest().algorithms.size())};
    chart.y.span(chart.y.low, chart.y.high);
    for (const Sweep::Line& line : sweep.lines) {
      chart.series.push_back({line.name, {}, samples_along(sweep, line, [&](std::size_t a) {
                                return figures::Series::Sample{
                                    0, study.summary.friedman.mean_ranks[a]};
                              })});
    }
    add_effect(all, "sweep-" + file_name_for(sweep.key, taken), sweep, std::move(chart),
               {"", "mean_rank"});
  }
  return all;
}

Figures scaling_figures(const Study& study) {
  Figures all;
  std::set<std::string> taken;
  for (const Sweep& sweep : sweeps_of(study.manifest().problems)) {
    // These only number instances.
    if (sweep.key == "seed" || sweep.key == "index") continue;
    for (const Sweep::Line& line : sweep.lines) {
      const Sense sense = study.manifest().problems[line.members.front().entry].sense;
      const std::string name = file_name_for(sweep.key + "-" + line.name, taken);
      figures::Chart means{
          fmt::format("{}: the effect of {}", line.name, sweep.key),
          {},
          {sweep.key == "sense" ? "mean value" : figures::with_sense("mean value", sense)}};
      figures::Chart costs{
          fmt::format("{}: expected cost of the target by {}", line.name, sweep.key),
          {},
          {"expected evaluations", 1, 10, true, figures::Axis::Unit::whole}};
      for (std::size_t a = 0; a < study.manifest().algorithms.size(); ++a) {
        means.series.push_back(
            {study.manifest().algorithms[a].name, a, {}, remark_along(line, study.summary, a)});
        costs.series.push_back(means.series.back());
        means.series[a].samples = samples_along(sweep, line, [&](std::size_t p) {
          return mean_with_interval(study.summary.cells[p][a]);
        });
        costs.series[a].samples = samples_along(sweep, line, [&](std::size_t p) {
          return figures::Series::Sample{0, study.summary.cells[p][a].expected_evaluations};
        });
      }
      add_effect(all, "scaling-" + name, sweep, std::move(means), mean_columns());
      add_effect(all, "ert-" + name, sweep, std::move(costs), {"", "ert_evaluations"});
    }
  }
  return all;
}

}  // namespace bitclimb
