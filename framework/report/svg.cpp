#include "report/svg.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "report/escape.hpp"

namespace bitclimb::svg {
namespace {

// Okabe and Ito's colours without the yellow, then three of Paul Tol's: all made to stay apart for
// colour-blind readers.
constexpr std::array<std::string_view, 10> kColours = {"#0072b2", "#d55e00", "#009e73", "#000000",
                                                       "#e69f00", "#cc79a7", "#56b4e9", "#882255",
                                                       "#999933", "#332288"};
constexpr std::array<std::string_view, 7> kDashes = {"none", "7 3", "2 2",        "9 3 2 3",
                                                     "13 3", "4 4", "6 2 2 2 2 2"};
constexpr std::string_view kGrid = R"(stroke="#e4e4e4")";

std::string path_of(const std::vector<Point>& points) {
  std::string path;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const bool level = k > 0 && k + 1 < points.size() && points[k - 1].y == points[k].y &&
                       points[k + 1].y == points[k].y;
    if (!level)
      path += fmt::format("{}{:.1f},{:.1f}", k == 0 ? 'M' : ' ', points[k].x, points[k].y);
  }
  return path;
}

double tick_step(double range) {
  const double power = std::pow(10, std::floor(std::log10(range / 5)));
  for (const double multiple : {1, 2, 5}) {
    if (range / (multiple * power) <= 5.5) return multiple * power;
  }
  return 10 * power;
}

}  // namespace

double Scale::operator()(double value) const {
  const double share =
      logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  // Far enough out to be clipped, and near enough for a renderer's arithmetic.
  return from + std::fmin(20, std::fmax(-20, share)) * (to - from);
}

std::vector<double> Scale::ticks() const {
  const double first = logarithmic ? std::log10(low) : low;
  const double last = logarithmic ? std::log10(high) : high;
  const double step = logarithmic ? std::ceil((last - first) / 6) : tick_step(last - first);
  std::vector<double> ticks;
  for (int k = 0; k < 10; ++k) {
    const double tick = (std::ceil(first / step - 1e-9) + k) * step + 0.0;
    if (tick <= last + step * 1e-9) ticks.push_back(logarithmic ? std::pow(10, tick) : tick);
  }
  return ticks;
}

std::string Scale::label(double tick) const {
  if (!logarithmic) return fmt::format("{:.10g}", tick);
  for (const auto& unit : {std::pair{1e9, 'G'}, std::pair{1e6, 'M'}, std::pair{1e3, 'k'}}) {
    if (tick >= unit.first * 0.999) return fmt::format("{:g}{}", tick / unit.first, unit.second);
  }
  return fmt::format("{:.{}f}", tick, std::max(0L, -std::lround(std::log10(tick))));
}

Figure::Figure(double width, std::string_view title) : width_(width), title_(escape_xml(title)) {
  text({8, 14}, shortened(title, static_cast<std::size_t>((width - 70) / 7)), Anchor::start,
       R"(font-weight="bold" font-size="12")");
}

void Figure::text(Point at, std::string_view content, Anchor anchor, std::string_view attributes) {
  constexpr std::array<std::string_view, 3> kAnchors = {"", R"( text-anchor="middle")",
                                                        R"( text-anchor="end")"};
  body_ +=
      fmt::format(R"(<text x="{:.0f}" y="{:.0f}"{} {}>{}</text>)", at.x, at.y + 4,
                  kAnchors.at(static_cast<std::size_t>(anchor)), attributes, escape_xml(content));
}

void Figure::line(const std::vector<Point>& points, std::string_view attributes) {
  body_ += fmt::format(R"(<path d="{}" fill="none" {}/>)", path_of(points), attributes);
}

void Figure::shape(const std::vector<Point>& points, std::string_view attributes) {
  body_ += fmt::format(R"(<path d="{}Z" fill="currentColor" {}/>)", path_of(points), attributes);
}

void Figure::dot(Point at, double radius, std::string_view attributes) {
  body_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="currentColor" {}/>)", at.x,
                       at.y, radius, attributes);
}

void Figure::begin_series(std::size_t algorithm, std::string_view name) {
  body_ += fmt::format(R"(<g data-series="{}" color="{}"><title>{}</title>)", algorithm,
                       kColours.at(algorithm % kColours.size()), escape_xml(name));
  closers_.emplace_back("</g>");
}

void Figure::begin_clip(Point corner, Point size) {
  body_ +=
      fmt::format(R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">)",
                  corner.x, corner.y, size.x, size.y);
  closers_.emplace_back("</svg>");
}

void Figure::end_group() {
  body_ += closers_.back();
  closers_.pop_back();
}

void Figure::horizontal_axis(const Scale& scale, double top, double bottom, std::string_view name) {
  double free_from = 0;
  for (const double tick : scale.ticks()) {
    line({{scale(tick), top}, {scale(tick), bottom}}, kGrid);
    const std::string label = scale.label(tick);
    const double half = 3.6 * static_cast<double>(label.size());
    if (scale(tick) - half < free_from || scale(tick) + half > width_) continue;
    text({scale(tick), bottom + 11}, label, Anchor::middle);
    free_from = scale(tick) + half + 4;
  }
  line({{scale.from, bottom}, {scale.to, bottom}}, R"(stroke="#777")");
  text({(scale.from + scale.to) / 2, bottom + 27}, name, Anchor::middle);
}

void Figure::vertical_axis(const Scale& scale, double left, double right) {
  for (const double tick : scale.ticks()) {
    line({{left, scale(tick)}, {right, scale(tick)}}, kGrid);
    text({left - 5, scale(tick)}, scale.label(tick), Anchor::end);
  }
}

std::string Figure::finish(double height) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(role="img" aria-label="{2}" font-family="Helvetica, Arial, sans-serif" font-size="11" )"
      R"(fill="#222"><rect width="{0}" height="{1}" fill="#fff"/>{3}</svg>)"
      "\n",
      width_, height, title_, body_);
}

std::string stroke_of(std::size_t algorithm) {
  return fmt::format(R"(stroke="currentColor" stroke-width="1.8" stroke-dasharray="{}")",
                     kDashes.at(algorithm % kDashes.size()));
}

}  // namespace bitclimb::svg
