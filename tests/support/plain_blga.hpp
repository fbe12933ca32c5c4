#pragma once

#include <bitclimb/run.hpp>

namespace bitclimb::testing {

/// Multi-start BLGA with the paper's parameters, read literally from its section 3: packed bits,
/// incremental evaluation, one random draw for each gene, and 65 Hamming distances an iteration.
/// It is the oracle for the shipped BLGA's results, and the baseline for its speed.
[[noreturn]] void plain_multistart_blga(Run& run);

}  // namespace bitclimb::testing
