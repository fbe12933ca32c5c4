#pragma once

#include "experiment/experiment.hpp"
#include "experiment/results.hpp"

namespace bitclimb {

/// A black box or a plugin may read data that no definition covers. So this evaluates a few stored
/// solutions of each such problem again, and throws InputError if their values have changed.
void refuse_stale_values(const Experiment& experiment, const Results& stored);

}  // namespace bitclimb
