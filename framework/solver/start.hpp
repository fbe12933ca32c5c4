#pragma once

#include <bitclimb/model_names.hpp>

#include "config/wiring.hpp"

namespace bitclimb {

/// A start that was given by name, repaired if it violates the problem's linear constraints. The
/// bits that were not given change first. A start in which no bit counts as given stays as it is.
Bits repaired_start(const Problem& problem, PartialSolution start, const Wiring& wiring);

}  // namespace bitclimb
