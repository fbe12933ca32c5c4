#pragma once

#include <bitclimb/reduction.hpp>

#include "problem/reach.hpp"

namespace bitclimb {

/// In a loop over rows or bits, polls every few milliseconds.
inline void poll_at(std::size_t position, const Reduction::Poll& poll) {
  constexpr std::size_t kBetweenPolls = 1 << 14;
  if (position % kBetweenPolls == kBetweenPolls - 1) poll();
}

/// Fixes bits of a program: those that a row forces, and those for which one value is as good as
/// the other in every row and in cost.
class Propagation {
 public:
  Propagation(const Constraints& constraints, const Costs& costs, std::vector<Fixing> fixings);

  /// False if the rows cannot hold.
  bool run(const Reduction::Poll& poll);

  Fixing fixing(Index bit) const { return fixings_[bit]; }
  /// Whether some solution with these fixings would break the row's lower limit.
  bool needs_lower(Index row) const { return reaches_[row].least < constraints_.lower[row]; }
  bool needs_upper(Index row) const { return reaches_[row].most > constraints_.upper[row]; }

 private:
  void fix(Index bit, bool value);
  bool force(const Reduction::Poll& poll);
  bool fix_unopposed(const Reduction::Poll& poll);

  const Constraints& constraints_;
  const Costs& costs_;
  std::vector<Fixing> fixings_;
  std::vector<Reach> reaches_;
  /// Of each row's coefficients, in size, among the bits that were open when it was last read.
  std::vector<std::int64_t> largest_;
  std::vector<Index> waiting_;
  Bits is_waiting_;
};

}  // namespace bitclimb
