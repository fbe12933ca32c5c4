#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/escape.hpp"
#include "report/figures.hpp"

namespace bitclimb {
namespace {

constexpr double kWidth = 420;
constexpr double kCurvesTop = 30;
constexpr double kBottom = 220;
constexpr int kSteps = 48;

/// Quartiles of the runs' merit. Each is minus infinity until enough runs have a feasible value.
struct Band {
  double at;
  double worse;
  double median;
  double better;
};
using Curve = std::vector<Band>;

double moment(const auto& step, Along along) {
  return along == Along::evaluations ? static_cast<double>(step.evaluations) : step.seconds;
}

/// Minus infinity when too few of the merits are known.
double quartile(std::vector<double>& merits, double share) {
  const double position = share * static_cast<double>(merits.size() - 1);
  const auto below = merits.begin() + static_cast<std::ptrdiff_t>(position);
  std::nth_element(merits.begin(), below, merits.end());
  if (position == std::floor(position) || !std::isfinite(*below)) return *below;
  return std::lerp(*below, *std::min_element(below + 1, merits.end()),
                   position - std::floor(position));
}

/// Up to the end of the cell's longest run. A run that ended sooner keeps its value.
Curve trace(const Results::Cell& runs, const svg::Scale& x, Along along, double sign) {
  if (runs.empty()) return {};
  double end = 0;
  for (const auto& run : runs) end = std::max(end, moment(run.second, along));
  std::vector<double> moments;
  for (int step = 0; moments.empty() || moments.back() < end; ++step) {
    moments.push_back(std::min(end, x.low * std::pow(x.high / x.low, 1.0 * step / kSteps)));
  }
  std::vector<std::vector<double>> merits(moments.size());
  for (std::vector<double>& at_moment : merits) at_moment.reserve(runs.size());
  for (const auto& run : runs) {
    auto next = run.second.history.begin();
    double merit = -INFINITY;
    for (std::size_t k = 0; k < moments.size(); ++k) {
      for (; next != run.second.history.end() && moment(*next, along) <= moments[k]; ++next) {
        if (next->violation == 0) merit = sign * next->value;
      }
      merits[k].push_back(merit);
    }
  }
  Curve curve;
  for (std::size_t k = 0; k < moments.size(); ++k) {
    const Band band{std::max(moments[k], x.low), quartile(merits[k], 0.25),
                    quartile(merits[k], 0.5), quartile(merits[k], 0.75)};
    if (std::isfinite(band.median)) curve.push_back(band);
  }
  return curve;
}

/// The start of a search is far below its end, and would flatten the differences that matter.
svg::Scale value_scale(const std::vector<Curve>& curves, double sign) {
  double top = -INFINITY;
  double worst_end = INFINITY;
  double start = INFINITY;
  for (const Curve& curve : curves) {
    if (curve.empty()) continue;
    top = std::max(top, curve.back().better);
    worst_end = std::min(
        worst_end, std::isfinite(curve.back().worse) ? curve.back().worse : curve.back().median);
    start = std::min(start, curve.front().median);
  }
  const double depth = std::max(2 * (top - worst_end), (top - start) / 4);
  const double bottom = std::min(worst_end, std::max(start, top - depth));
  return scale_around(sign * bottom, sign * top, kBottom, kCurvesTop);
}

double first_in_view(const std::vector<Curve>& curves, const svg::Scale& y, double sign) {
  double first = INFINITY;
  for (const Curve& curve : curves) {
    for (const Band& band : curve) {
      if (band.better >= std::min(sign * y.low, sign * y.high)) first = std::min(first, band.at);
    }
  }
  return first;
}

void draw(svg::Figure& figure, const Curve& curve, std::size_t algorithm, const svg::Scale& x,
          const svg::Scale& y, double sign) {
  std::vector<svg::Point> outline;
  std::vector<svg::Point> middle;
  for (const Band& band : curve) {
    outline.push_back({x(band.at), y(sign * band.better)});
    middle.push_back({x(band.at), y(sign * band.median)});
  }
  for (auto band = curve.rbegin(); band != curve.rend(); ++band) {
    outline.push_back({x(band->at), y(sign * band->worse)});
  }
  figure.shape(outline, R"(fill-opacity="0.13")");
  figure.line(middle, svg::stroke_of(algorithm));
  figure.dot(middle.back(), 2.5, "");
}

/// Returns where it ends.
double draw_legend(svg::Figure& figure, const Manifest& manifest, double top) {
  const double column = std::min(label_width(manifest) + 34, kWidth / 2 - 2);
  svg::Point at{10, top};
  for (std::size_t a = 0; a < manifest.algorithms.size(); ++a, at.x += column) {
    if (a > 0 && at.x + column > kWidth + 10) at = {10, at.y + 15};
    const std::string& name = manifest.algorithms[a].name;
    figure.begin_series(a, name);
    figure.line({at, {at.x + 26, at.y}}, svg::stroke_of(a));
    figure.text({at.x + 31, at.y}, shortened(name, kLabelLength), svg::Figure::Anchor::start);
    figure.end_group();
  }
  return at.y + 14;
}

}  // namespace

std::string convergence_figure(const Results& results, std::size_t problem, Along along) {
  const Manifest& manifest = results.manifest();
  const double sign = merit_sign(manifest.problems[problem].sense);
  double first = INFINITY;
  double last = 0;
  for (std::size_t a = 0; a < manifest.algorithms.size(); ++a) {
    for (const auto& run : results.cell(problem, a)) {
      first = std::min(first, moment(run.second.history.front(), along));
      last = std::max(last, moment(run.second, along));
    }
  }
  if (last <= 0) return "";
  first = std::max(first, last / 1e4);
  svg::Scale x{first, std::max(last, 10 * first), 0, kWidth - 18, true};

  std::vector<Curve> curves;
  curves.reserve(manifest.algorithms.size());
  for (std::size_t a = 0; a < manifest.algorithms.size(); ++a) {
    curves.push_back(trace(results.cell(problem, a), x, along, sign));
  }
  if (std::all_of(curves.begin(), curves.end(), [](const Curve& c) { return c.empty(); }))
    return "";
  const svg::Scale y = value_scale(curves, sign);
  x.low = std::max(x.low, std::min(first_in_view(curves, y, sign) / 2, x.high / 10));
  for (const double tick : y.ticks()) {
    x.from = std::max(x.from, 14 + 6.3 * static_cast<double>(y.label(tick).size()));
  }

  const std::string_view unit = along == Along::evaluations ? "evaluations" : "seconds";
  svg::Figure figure(kWidth, fmt::format("{}: best value by {}", manifest.problems[problem].name,
                                         along == Along::evaluations ? unit : "time"));
  figure.vertical_axis(y, x.from, x.to);
  figure.horizontal_axis(x, kCurvesTop, kBottom, unit);
  figure.begin_clip({std::floor(x.from), kCurvesTop},
                    {std::ceil(x.to - x.from) + 4, kBottom - kCurvesTop});
  for (std::size_t a = 0; a < curves.size(); ++a) {
    if (curves[a].empty()) continue;
    figure.begin_series(a, manifest.algorithms[a].name);
    draw(figure, curves[a], a, x, y, sign);
    figure.end_group();
  }
  figure.end_group();
  return figure.finish(draw_legend(figure, manifest, kBottom + 47));
}

}  // namespace bitclimb
