#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <limits>
#include <vector>

namespace bitclimb {

/// An array whose largest key is known at once, and found in logarithmic time.
/// Each node holds the maxima of eight children in one cache line.
class MaxTree {
 public:
  static constexpr double kAbsent = -std::numeric_limits<double>::infinity();

  /// Makes `size` keys, given by `key_of(i)`.
  template <class KeyOf>
  void build(std::size_t size, KeyOf key_of) {
    levels_.clear();
    for (std::size_t count = size; levels_.empty() || count > 1; count = levels_.back().size()) {
      std::vector<Node> level((count + kWidth - 1) / kWidth);
      for (std::size_t i = 0; i < count; ++i) {
        level[i / kWidth].keys[i % kWidth] = levels_.empty() ? key_of(i) : levels_.back()[i].max();
      }
      levels_.push_back(std::move(level));
    }
  }

  double max() const { return levels_.back().front().max(); }
  double get(std::size_t i) const { return levels_.front()[i / kWidth].keys[i % kWidth]; }

  void set(std::size_t i, double key) {
    for (std::vector<Node>& level : levels_) {
      Node& node = level[i / kWidth];
      if (node.keys[i % kWidth] == key) return;
      node.keys[i % kWidth] = key;
      key = node.max();
      i /= kWidth;
    }
  }

  /// The first position of the largest key, looking from `first` and wrapping around.
  std::size_t find_max(std::size_t first) const {
    const double wanted = max();
    std::size_t level = 0;
    std::size_t i = first;
    for (; level < levels_.size() && i / kWidth < levels_[level].size(); ++level) {
      const unsigned matches = levels_[level][i / kWidth].matches(wanted) >> (i % kWidth);
      if (matches != 0) return descend(level, i + std::countr_zero(matches), wanted);
      i = i / kWidth + 1;
    }
    return descend(levels_.size(), 0, wanted);
  }

 private:
  static constexpr std::size_t kWidth = 8;

  struct alignas(64) Node {
    std::array<double, kWidth> keys{kAbsent, kAbsent, kAbsent, kAbsent,
                                    kAbsent, kAbsent, kAbsent, kAbsent};
    double max() const {
      return std::max(std::max(std::max(keys[0], keys[1]), std::max(keys[2], keys[3])),
                      std::max(std::max(keys[4], keys[5]), std::max(keys[6], keys[7])));
    }
    unsigned matches(double wanted) const {
      unsigned mask = 0;
      for (std::size_t k = 0; k < kWidth; ++k) mask |= (keys[k] >= wanted ? 1U : 0U) << k;
      return mask;
    }
  };

  std::size_t descend(std::size_t level, std::size_t i, double wanted) const {
    while (level-- > 0) i = i * kWidth + std::countr_zero(levels_[level][i].matches(wanted));
    return i;
  }

  std::vector<std::vector<Node>> levels_;
};

}  // namespace bitclimb
