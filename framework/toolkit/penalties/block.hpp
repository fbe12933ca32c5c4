#pragma once

#include <bitclimb/random.hpp>

#include "toolkit/penalties/couplings.hpp"

namespace bitclimb::penalties {

/// What a block must meet. Taking a false one spoils the real ones that it meets, so the surest are
/// taken first.
enum class Standard {
  /// Most of its couplings are exactly the square's.
  exact,
  /// They are near, as under a dense objective.
  sound,
  /// It may be a weighted row that fits loosely, or one with many neighbours in common outside it.
  /// Where two rows cross in several bits, those look so too.
  doubtful
};

/// The square that has the coupling of those two bits, if no other square has it too. The objective
/// may lie over it, and other squares over a part of its pairs.
std::optional<Square> grow_block(const Couplings& couplings, Index first, Index second,
                                 Standard standard, Random& random);

}  // namespace bitclimb::penalties
