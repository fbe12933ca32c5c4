#pragma once

#include "oracle.hpp"

namespace bitclimb::sat {

/// For each goal, in rising order, others that unit propagation shows cannot hold with it. It does
/// a bounded amount of work, and so may list only some, or be empty.
std::vector<std::vector<Index>> find_exclusions(const Formula& formula, std::span<const Goal> goals,
                                                Run& run);

}  // namespace bitclimb::sat
