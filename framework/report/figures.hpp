// Each function gives an SVG document, or nothing when there is nothing to draw.
#pragma once

#include <string>
#include <vector>

#include "analysis/summary.hpp"
#include "report/svg.hpp"

namespace bitclimb {

enum class Along { evaluations, seconds };

/// The median of the best value so far, in a band between the quartiles.
std::string convergence_figure(const Results& results, std::size_t problem, Along along);
/// The final values of the feasible runs.
std::string box_figure(const Summary& summary, std::size_t problem);
/// The mean ranks, each in a bar as long as the critical difference.
std::string rank_figure(const Summary& summary);

struct NamedFigure {
  /// Safe as a file's name, and unlike any other figure's.
  std::string file_name;
  std::string svg;
};
std::vector<NamedFigure> figures_of(const Results& results, const Summary& summary,
                                    std::size_t problem);

/// A scale that holds both values, in either order, with a margin.
svg::Scale scale_around(double a, double b, double from, double to);

/// The room for the longest name of an algorithm, shortened to kLabelLength.
double label_width(const Manifest& manifest);
inline constexpr std::size_t kLabelLength = 30;

}  // namespace bitclimb
