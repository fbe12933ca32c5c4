// Files that list one edge more than once.
#pragma once

#include <optional>

#include "terms.hpp"

namespace bitclimb::quadratic {

/// If every pair is listed as often one way as the other, with the same weights, keeps one way.
void keep_one_direction(Terms& terms);

/// Keeps the first term for each pair, in either order. If a later one has another weight, it
/// changes nothing and returns that term's position.
std::optional<std::size_t> keep_first_listings(Terms& terms);

}  // namespace bitclimb::quadratic
