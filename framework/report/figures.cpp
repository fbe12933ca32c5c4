#include "report/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "report/escape.hpp"

namespace bitclimb {
namespace {

using Anchor = svg::Figure::Anchor;

constexpr double kTop = 30;
constexpr double kAxisHeight = 38;

/// Tukey's: whiskers reach the last value within 1.5 times the box's length.
void draw_box(svg::Figure& figure, const std::vector<double>& values, const svg::Scale& x,
              double y) {
  constexpr double kHalf = 6;
  const double low = statistics::quantile(values, 0.25);
  const double high = statistics::quantile(values, 0.75);
  const double median = x(statistics::quantile(values, 0.5));
  const double reach = 1.5 * (high - low);
  const double least = std::min(low, *std::lower_bound(values.begin(), values.end(), low - reach));
  const double most =
      std::max(high, *(std::upper_bound(values.begin(), values.end(), high + reach) - 1));
  figure.line({{x(least), y}, {x(low), y}}, R"(stroke="currentColor")");
  figure.line({{x(high), y}, {x(most), y}}, R"(stroke="currentColor")");
  figure.shape(
      {{x(low), y - kHalf}, {x(high), y - kHalf}, {x(high), y + kHalf}, {x(low), y + kHalf}},
      R"(stroke="currentColor" fill-opacity="0.25")");
  figure.line({{median, y - kHalf}, {median, y + kHalf}},
              R"(stroke="currentColor" stroke-width="2.5")");
  double drawn = -1;
  for (const double value : values) {
    if ((value >= least && value <= most) || x(value) - drawn < 3) continue;
    figure.dot({drawn = x(value), y}, 1.8, "");
  }
}

}  // namespace

svg::Scale scale_around(double a, double b, double from, double to) {
  const double size = std::max(std::abs(a), std::abs(b));
  const double span = std::abs(a - b);
  const double margin = span > size * 1e-9 ? span * 0.04 : size > 0 ? size * 0.01 : 1;
  return {std::min(a, b) - margin, std::max(a, b) + margin, from, to};
}

double label_width(const Manifest& manifest) {
  std::size_t longest = 0;
  for (const auto& algorithm : manifest.algorithms) {
    longest = std::max(longest, width_of(algorithm.name));
  }
  return 10 + 6 * static_cast<double>(std::min(longest, kLabelLength));
}

std::string box_figure(const Summary& summary, std::size_t problem) {
  constexpr double kWidth = 420;
  const std::vector<CellSummary>& row = summary.cells[problem];
  double least = statistics::kUndefined;
  double most = statistics::kUndefined;
  for (const CellSummary& cell : row) {
    least = std::fmin(least, std::fmin(cell.best, cell.worst));
    most = std::fmax(most, std::fmax(cell.best, cell.worst));
  }
  if (std::isnan(least)) return "";

  const Manifest::Instance& instance = summary.manifest.problems[problem];
  const auto count = static_cast<double>(row.size());
  const double pitch = std::clamp(190 / count, 20.0, 48.0);
  const double bottom = kTop + pitch * count;
  const svg::Scale x = scale_around(least, most, label_width(summary.manifest) + 8, kWidth - 14);
  svg::Figure figure(kWidth, instance.name + ": final values");
  figure.horizontal_axis(
      x, kTop, bottom,
      instance.sense == Sense::max ? "value (higher is better)" : "value (lower is better)");
  for (std::size_t a = 0; a < row.size(); ++a) {
    const double y = kTop + pitch * (static_cast<double>(a) + 0.5);
    const std::string& name = summary.manifest.algorithms[a].name;
    figure.begin_series(a, name);
    figure.text({x.from - 6, y}, shortened(name, kLabelLength), Anchor::end);
    if (row[a].values.empty()) {
      figure.text({x.from + 4, y}, row[a].runs == 0 ? "no runs" : "infeasible", Anchor::start);
    } else {
      draw_box(figure, row[a].values, x, y);
    }
    figure.end_group();
  }
  return figure.finish(bottom + kAxisHeight);
}

std::string rank_figure(const Summary& summary) {
  constexpr double kWidth = 680;
  constexpr double kPitch = 24;
  const statistics::Friedman& test = summary.friedman;
  if (std::isnan(test.p)) return "";
  std::vector<std::size_t> order(test.mean_ranks.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::erase_if(order, [&](std::size_t a) { return std::isnan(test.mean_ranks[a]); });
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return test.mean_ranks[a] < test.mean_ranks[b]; });

  const auto count = static_cast<double>(order.size());
  const double half = test.critical_difference / 2;
  const svg::Scale x = scale_around(std::min(1.0, test.mean_ranks[order.front()] - half),
                                    std::max(count, test.mean_ranks[order.back()] + half),
                                    label_width(summary.manifest) + 8, kWidth - 48);
  svg::Figure figure(kWidth, fmt::format("Mean rank over {} problems", summary.ranked_problems));
  figure.horizontal_axis(x, kTop, kTop + kPitch * count,
                         "mean rank (lower is better); bars that do not overlap differ at 0.05");
  double y = kTop + kPitch / 2;
  for (const std::size_t a : order) {
    const double rank = test.mean_ranks[a];
    const std::string& name = summary.manifest.algorithms[a].name;
    figure.begin_series(a, name);
    figure.text({x.from - 6, y}, shortened(name, kLabelLength), Anchor::end);
    figure.line({{x(rank - half), y}, {x(rank + half), y}},
                R"(stroke="currentColor" stroke-width="5" stroke-opacity="0.45")");
    figure.dot({x(rank), y}, 4.5, "");
    figure.text({kWidth - 8, y}, fmt::format("{:.2f}", rank), Anchor::end);
    figure.end_group();
    y += kPitch;
  }
  return figure.finish(kTop + kPitch * count + kAxisHeight);
}

std::vector<NamedFigure> figures_of(const Results& results, const Summary& summary,
                                    std::size_t problem) {
  const std::string stem =
      fmt::format("{}-{}", problem + 1, file_name_for(summary.manifest.problems[problem].name));
  std::vector<NamedFigure> figures = {
      {stem + "-evaluations.svg", convergence_figure(results, problem, Along::evaluations)},
      {stem + "-time.svg", convergence_figure(results, problem, Along::seconds)},
      {stem + "-box.svg", box_figure(summary, problem)}};
  std::erase_if(figures, [](const NamedFigure& figure) { return figure.svg.empty(); });
  return figures;
}

}  // namespace bitclimb
