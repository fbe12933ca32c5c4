#pragma once

#include <span>

#include "toolkit/penalties/couplings.hpp"

namespace bitclimb::penalties {

/// Two couplings that differ by a smaller share may differ by the objective alone.
inline constexpr double kNoise = 0.2;

/// A bit of a block, in which the coupling of two bits is about the product of their factors over
/// the block's scale.
struct Factor {
  Index bit;
  double value;
};

/// The block in whole numbers, if its factors are multiples of one unit, exactly or nearly.
std::optional<Square> whole_square(std::vector<Factor> factors, double scale);

}  // namespace bitclimb::penalties
