#pragma once

#include <bitclimb/random.hpp>

#include "penalties/couplings.hpp"

namespace bitclimb::penalties {

/// Where two rows cross in several bits, those look like a row of twice the weight, with a halo of
/// bits that are coupled half as strongly to them all; or with some of the halo, like a weighted
/// row that fits loosely. A real row seldom does either, so such blocks are left to the last.
enum class Doubtful { refused, allowed };

/// The square that has the coupling of those two bits, if no other square has it too. The objective
/// may lie over it, and other squares over a part of its pairs.
std::optional<Square> grow_block(const Couplings& couplings, Index first, Index second,
                                 Doubtful doubtful, Random& random);

}  // namespace bitclimb::penalties
