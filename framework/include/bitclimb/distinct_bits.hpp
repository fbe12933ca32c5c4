#pragma once

#include <bitclimb/bits.hpp>
#include <span>
#include <vector>

namespace bitclimb {

/// Lists bits without repeats, in time that depends on the list and not on the problem's size. It
/// suits IncrementalEvaluator::affected:
///
///     others_.collect(bit, [&](auto add) { for (Index other : ...) add(other); });
class DistinctBits {
 public:
  explicit DistinctBits(std::size_t size) : listed_(size) {}

  /// Each bit but `left_out` that `visit` passes to its argument, in order of first mention. The
  /// span lasts until the next call.
  template <class Visit>
  std::span<const Index> collect(Index left_out, Visit visit) {
    bits_.clear();
    visit([&](Index bit) {
      if (bit == left_out || listed_[bit]) return;
      listed_.flip(bit);
      bits_.push_back(bit);
    });
    listed_.flip(bits_);
    return bits_;
  }

 private:
  Bits listed_;
  std::vector<Index> bits_;
};

}  // namespace bitclimb
