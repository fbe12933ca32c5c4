// An objective that turns out to be noisy is searched as if it had been declared so.
#pragma once

#include <string>

#include "run/execute.hpp"

namespace bitclimb::detail {

/// Spends what `first` has left of the budget, starting from its best solution, and returns both
/// runs as one. `evidence` says how the noise showed itself.
Execution continue_as_noisy(const Problem& problem, const Spec& algorithm,
                            const RunOptions& options, Execution first,
                            const std::string& evidence);

/// The same for a run whose journal records that an earlier run found noise.
Execution resume_as_noisy(const Problem& problem, const Spec& algorithm, const RunOptions& options);

}  // namespace bitclimb::detail
