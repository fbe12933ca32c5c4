#pragma once

#include <bitclimb/plugin.hpp>

namespace bitclimb::annealing {

/// Whether most bits lie far apart, as on a grid. Good solutions then differ in many separate
/// places, whose best can be combined.
enum class Spread {
  none,
  /// In three dimensions, and with many flips that change nothing. Only good solutions combine
  /// well.
  blurred,
  clear
};

Spread spread_of(const QuadraticForm& form, Run& run);

}  // namespace bitclimb::annealing
