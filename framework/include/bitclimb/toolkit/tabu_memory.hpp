#pragma once

#include <bit>
#include <bitclimb/assertion.hpp>
#include <bitclimb/bits.hpp>

namespace bitclimb {

/// The short-term memory of a tabu search: which items may not move, and until which step. Each
/// member takes constant time for an item.
class TabuMemory {
 public:
  TabuMemory(std::size_t items, std::size_t longest_tenure)
      : free_from_(items), releases_(std::bit_ceil(longest_tenure + 2)) {}

  bool is_tabu(Index item) const { return free_from_[item] > step_; }
  /// For the rest of this step and the next `tenure`, in place of any earlier tenure.
  void forbid(Index item, std::size_t tenure) {
    BITCLIMB_ASSERT(tenure + 2 <= releases_.size());
    free_from_[item] = step_ + 1 + tenure;
    releases_at(free_from_[item]).push_back(item);
  }

  /// Begins the next step, and calls `release(item)` for each item that stops being tabu.
  template <class Release>
  void next_step(Release release) {
    std::vector<Index>& due = releases_at(++step_);
    for (const Index item : due) {
      if (free_from_[item] == step_) release(item);
    }
    due.clear();
  }
  void next_step() { releases_at(++step_).clear(); }

  /// Releases every item.
  template <class Release>
  void clear(Release release) {
    for (std::size_t left = releases_.size(); left > 0; --left) next_step(release);
  }
  void clear() {
    clear([](Index /*item*/) {});
  }

 private:
  std::vector<Index>& releases_at(std::uint64_t step) {
    return releases_[step & (releases_.size() - 1)];
  }

  std::uint64_t step_ = 0;
  std::vector<std::uint64_t> free_from_;
  /// By step, as a ring.
  std::vector<std::vector<Index>> releases_;
};

}  // namespace bitclimb
