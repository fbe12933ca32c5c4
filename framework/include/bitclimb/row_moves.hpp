#pragma once

#include <bitclimb/random.hpp>
#include <bitclimb/row_state.hpp>

namespace bitclimb {

/// Finds moves that leave no row further from holding: a flip, and then others that repair what it
/// broke. That is a switch in an exactly-one row, a swap in a cardinality row, an exchange in an
/// assignment, and a short chain of ejections elsewhere.
class RowMoves {
 public:
  RowMoves(const Constraints& constraints, Bits x);

  /// The solution that moves start from. Change it freely between calls of find().
  RowState& state() { return state_; }

  /// Replaces `flips` with a move that starts with `bit`, or empties it. Where there are several
  /// ways to repair a row, it draws one.
  void find(Index bit, Random& random, std::vector<Index>& flips);

 private:
  /// An exactly-one row's part in finding the bit at which it crosses another.
  struct Crossing {
    /// Twice the assignment's number from 1, plus the side; 0 for a row that is in none.
    std::uint32_t side = 0;
    std::uint32_t place = 0;
  };
  /// A row during find().
  struct Trial {
    std::int64_t step = 0;
    /// How much its excess has grown.
    std::int64_t harm = 0;
  };

  void list_crossings(const AssignmentRows& assignment, std::uint32_t side);
  /// Returns whether it harmed a row that was unharmed.
  bool try_flip(Index bit, std::vector<Index>& flips);
  Index most_pressing_row() const;
  std::optional<Index> crossing_bit() const;
  std::optional<Index> choose_in(Index row, Random& random) const;

  RowState state_;
  std::vector<Crossing> crossings_;
  std::vector<Index> grid_;
  std::vector<Trial> trials_;
  std::vector<Index> harmed_;
  Bits flipped_;
};

}  // namespace bitclimb
