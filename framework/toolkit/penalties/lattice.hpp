#pragma once

#include <vector>

namespace bitclimb::penalties {

using Matrix = std::vector<std::vector<double>>;

/// The algorithm of Lenstra, Lenstra and Lovász (1982), on vectors that are known by their inner
/// products. Each row of the result is a short combination of them, in whole numbers.
Matrix reduce_lattice(Matrix products);

}  // namespace bitclimb::penalties
