#pragma once

#include <algorithm>
#include <bitclimb/score.hpp>
#include <cstdint>

#include "run/point_table.hpp"

namespace bitclimb::detail {

/// What Run::remembering() knows, and how many repeats it will still let pass for nothing. They are
/// rationed, so that a search which has nothing new to look at still ends.
class MemoryOfScores {
 public:
  explicit MemoryOfScores(std::size_t bits) : most_free_(kFreeSweeps * (bits + kFreeSweeps)) {}

  PointTable<Score> scores;
  /// How many calls of remembering() are open.
  std::size_t depth = 0;

  /// False if this repeat must be paid for.
  bool grants_a_repeat() {
    if (used_ == most_free_) return false;
    ++used_;
    return true;
  }
  void note_payment() { used_ -= std::min(used_, kRepeatsForAnEvaluation); }

 private:
  /// Together they take about as long as the quickest call of a program.
  static constexpr std::uint64_t kRepeatsForAnEvaluation = 50;
  /// A search may retrace this many passes over the bits in a row.
  static constexpr std::uint64_t kFreeSweeps = 100;

  std::uint64_t most_free_;
  std::uint64_t used_ = 0;
};

}  // namespace bitclimb::detail
