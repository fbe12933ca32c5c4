#pragma once

#include <bitclimb/solution.hpp>
#include <memory>
#include <optional>

namespace bitclimb {

/// Finds the best single flip of a solution, again and again as the solution moves.
///
/// A scan costs the evaluations, and gives the answer, of a plain loop over Solution::gain. Where
/// the problem allows, it takes far less time: it reads a table with vector code, or on a sparse
/// problem revisits only the gains that changed.
class Scanner {
 public:
  struct Move {
    Index bit = 0;
    double gain = 0;
  };
  struct Best {
    /// The best among the bits that are not locked.
    std::optional<Move> unlocked;
    /// The best of all that the scan looked at.
    std::optional<Move> overall;
  };
  /// Whether a scan looks at locked bits too, as a tabu search with aspiration does.
  enum class Locked { skip, look };

  /// `x` must outlive the scanner. It may also be changed by other means between scans.
  explicit Scanner(Solution& x, Locked locked = Locked::skip);
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;
  ~Scanner();

  /// Looks at the bits from `first` on, wrapping around. Of equal gains, the earliest wins.
  Best scan(Index first = 0);
  /// Flips a bit of the solution: for free, if the last scan returned it.
  void flip(Index bit);

  void lock(Index bit);
  void unlock(Index bit);
  /// How many bits are locked.
  std::size_t locked_count() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace bitclimb
