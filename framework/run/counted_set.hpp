#pragma once

#include <bitclimb/bits.hpp>
#include <vector>

namespace bitclimb {

/// A set of positions that can count those below any position (a Fenwick tree over its words).
class CountedSet {
 public:
  explicit CountedSet(std::size_t size) : members_(size), sums_(members_.words().size() + 1) {}

  bool contains(Index i) const { return members_[i]; }
  std::size_t size() const { return size_; }

  void toggle(Index i) {
    const int change = members_[i] ? -1 : 1;
    members_.flip(i);
    size_ += change;
    for (std::size_t node = i / 64 + 1; node < sums_.size(); node += node & -node) {
      sums_[node] += change;
    }
  }

  std::size_t count_below(Index i) const {
    const std::uint64_t lower = (std::uint64_t{1} << (i % 64)) - 1;
    std::size_t count = std::popcount(members_.words()[i / 64] & lower);
    for (std::size_t node = i / 64; node > 0; node &= node - 1) count += sums_[node];
    return count;
  }

 private:
  Bits members_;
  std::vector<int> sums_;
  std::size_t size_ = 0;
};

}  // namespace bitclimb
