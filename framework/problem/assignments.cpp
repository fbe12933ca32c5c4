#include <array>
#include <bitclimb/constraints.hpp>

namespace bitclimb {
namespace {

/// Whether the row has exactly one of its bits be 1, and not one of their complements.
bool chooses_one(const Constraints& constraints, Index row) {
  if (constraints.kinds[row] != RowKind::exactly_one || !constraints.is_hard(row)) return false;
  const Sparse<std::int64_t>::Line line = constraints.rows[row];
  const std::int64_t first = line.values.front();
  return line.size() > 1 && line.indices.back() < constraints.bits() &&
         constraints.excess(row, first) == 0 &&
         std::ranges::count(line.values, first) == std::ssize(line.values);
}

}  // namespace

std::vector<AssignmentRows> find_assignments(const Constraints& constraints) {
  constexpr std::uint8_t kOther = 2;
  constexpr std::uint8_t kUnseen = 3;
  std::vector<std::uint8_t> sides(constraints.rows.size());
  for (Index row = 0; row < sides.size(); ++row) {
    sides[row] = chooses_one(constraints, row) ? kUnseen : kOther;
  }
  std::vector<AssignmentRows> found;
  Bits is_followed(constraints.bits());
  for (Index start = 0; start < sides.size(); ++start) {
    if (sides[start] != kUnseen) continue;
    // Colours all the rows that share bits with this one, directly or not.
    std::array<std::vector<Index>, 2> coloured;
    bool is_assignment = true;
    sides[start] = 0;
    for (std::vector<Index> waiting = {start}; !waiting.empty();) {
      const Index row = waiting.back();
      waiting.pop_back();
      coloured.at(sides[row]).push_back(row);
      for (const Index bit : constraints.rows[row].indices) {
        if (is_followed[bit]) continue;
        is_followed.flip(bit);
        int crossings = 0;
        for (const Index other : constraints.columns[bit].indices) {
          if (other == row || sides[other] == kOther) continue;
          ++crossings;
          is_assignment &= sides[other] != sides[row];
          if (sides[other] != kUnseen) continue;
          sides[other] = 1 - sides[row];
          waiting.push_back(other);
        }
        is_assignment &= crossings == 1;
      }
    }
    if (is_assignment) found.push_back({std::move(coloured[0]), std::move(coloured[1])});
  }
  return found;
}

}  // namespace bitclimb
