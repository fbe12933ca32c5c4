#pragma once

#include <bitclimb/bits.hpp>
#include <bitclimb/views.hpp>
#include <vector>

namespace bitclimb::quadratic {

/// A small, sparse form as one list, for many full evaluations. Summing it row by row would spend
/// most of the time on mispredicting where each row ends.
class FlatEdges {
 public:
  /// Whether the list stays in the cache, and the rows are short enough for their ends to matter.
  static bool suits(const QuadraticForm& form) {
    constexpr std::size_t kMostEntries = 1 << 16;
    constexpr std::size_t kLongestRows = 64;
    return form.size() + form.ends.size() < kMostEntries &&
           form.ends.size() <= kLongestRows * form.size();
  }

  explicit FlatEdges(const QuadraticForm& form) : sides_(form.size() + 64) {
    const auto add = [&](std::size_t from, std::size_t to, double weight) {
      if (weight == 0) return;
      ends_.push_back({static_cast<std::uint16_t>(from), static_cast<std::uint16_t>(to)});
      halves_.push_back(static_cast<std::int64_t>(2 * weight));
    };
    for (Index bit = 0; bit < form.size(); ++bit) {
      add(bit, form.size(), form.linear[bit]);
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
        if (form.ends[e] > bit) add(bit, form.ends[e], form.weights[e]);
      }
    }
  }

  double sum_at(const Bits& x) {
    std::int8_t* side = sides_.data();
    for (const std::uint64_t word : x.words()) {
#pragma GCC unroll 64
      for (std::size_t k = 0; k < 64; ++k) *side++ = (word >> k) % 2 == 1 ? -1 : 0;
    }
    std::int64_t halves = 0;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < ends_.size(); ++k) {
      halves += halves_[k] & (sides_[ends_[k].from] ^ sides_[ends_[k].to]);
    }
    return static_cast<double>(halves) / 2;
  }

 private:
  struct Ends {
    std::uint16_t from;
    std::uint16_t to;
  };

  /// A linear term is an edge to a further bit, which stays 0.
  std::vector<Ends> ends_;
  /// A form's weights are whole numbers of halves.
  std::vector<std::int64_t> halves_;
  /// All ones for each bit that is 1. With wider ones, GCC makes vector code of half the speed.
  std::vector<std::int8_t> sides_;
};

}  // namespace bitclimb::quadratic
