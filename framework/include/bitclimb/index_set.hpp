#pragma once

#include <bitclimb/assertion.hpp>
#include <bitclimb/random.hpp>
#include <span>
#include <vector>

namespace bitclimb {

/// Some of the numbers below a size, in no order. Each member takes constant time.
class IndexSet {
 public:
  explicit IndexSet(std::size_t size) : positions_(size, kAbsent) {}

  std::span<const Index> items() const { return items_; }
  bool empty() const { return items_.empty(); }
  bool contains(Index item) const { return positions_[item] != kAbsent; }
  /// It must not be empty.
  Index any(Random& random) const { return items_[random.below(items_.size())]; }

  /// One that it does not contain.
  void add(Index item) {
    BITCLIMB_ASSERT(!contains(item));
    positions_[item] = static_cast<Index>(items_.size());
    items_.push_back(item);
  }
  /// One that it does. The last takes its place.
  void remove(Index item) {
    BITCLIMB_ASSERT(contains(item));
    positions_[items_.back()] = positions_[item];
    items_[positions_[item]] = items_.back();
    items_.pop_back();
    positions_[item] = kAbsent;
  }
  void set(Index item, bool is_in) {
    if (is_in != contains(item)) is_in ? add(item) : remove(item);
  }

 private:
  static constexpr Index kAbsent = ~Index{0};
  std::vector<Index> items_;
  std::vector<Index> positions_;
};

}  // namespace bitclimb
