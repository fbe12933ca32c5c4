#pragma once

#include <algorithm>
#include <bitclimb/bits.hpp>
#include <compare>
#include <cstdint>
#include <vector>

namespace bitclimb::detail {

/// Stands for a solution: exactly up to 128 bits, and beyond that by a hash that long.
struct PointKey {
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  static PointKey of(const Bits& x) {
    PointKey key;
    // Each step can be undone, so two words that differ give keys that do.
    const std::span<const std::uint64_t> words = x.words();
    for (std::size_t k = 0; k < words.size(); k += 2) {
      key.second = mixed(key.second ^ (k + 1 < words.size() ? words[k + 1] : 0)) + key.first;
      key.first = mixed(key.first ^ words[k]) + key.second;
      key.second += mixed(key.first);
    }
    return key;
  }
  auto operator<=>(const PointKey&) const = default;

 private:
  /// The finaliser of SplitMix64.
  static std::uint64_t mixed(std::uint64_t word) {
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
    return word ^ (word >> 31);
  }
};

/// A value for each of many solutions. It is one block, which is freed at once when a run ends.
template <class Value>
class PointTable {
 public:
  /// With this many points it takes some 300 MB, and starts again.
  static constexpr std::size_t kMostPoints = std::size_t{1} << 22;

  std::size_t size() const { return size_; }

  const Value* find(PointKey key) const {
    if (size_ == 0) return nullptr;
    const Slot& slot = slots_[place_of(key)];
    return slot.is_used ? &slot.value : nullptr;
  }

  void put(PointKey key, const Value& value) {
    if (size_ == kMostPoints) *this = {};
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[place_of(key)];
    size_ += slot.is_used ? 0 : 1;
    slot = {key, value, true};
  }

 private:
  struct Slot {
    PointKey key;
    Value value{};
    bool is_used = false;
  };

  std::size_t place_of(PointKey key) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = key.second & mask;
    while (slots_[at].is_used && slots_[at].key != key) at = (at + 1) & mask;
    return at;
  }

  void grow() {
    std::vector<Slot> old(std::max<std::size_t>(64, 2 * slots_.size()));
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.is_used) slots_[place_of(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

}  // namespace bitclimb::detail
