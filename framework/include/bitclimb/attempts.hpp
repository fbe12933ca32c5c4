#pragma once

#include <bitclimb/repair.hpp>
#include <bitclimb/run.hpp>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace bitclimb {

/// The parameter `repair` of a search that keeps to a BlackBox's declared constraints by itself.
Parameter repair_parameter();
/// Makes its value. Null unless the problem declares any.
std::unique_ptr<Repair> make_declared_repair(const Parameters& parameters);

/// Tries moves on a solution, and takes each that loses no more than it may. Written with this, a
/// search keeps all of a run's workers busy.
///
/// With one worker, add() settles a move at once. With more, moves wait until there is one for
/// each, and are then all tried from the same solution. One is taken, and the others that passed
/// are tried again as a single move, in the next batch.
class Attempts {
 public:
  /// As an allowed loss: not even a tie.
  static constexpr double kOnlyGains = -1;

  struct Attempt {
    /// The first `asked` are the caller's, and the rest the repair's.
    std::vector<Index> flips;
    std::size_t asked = 0;
    double allowed_loss = 0;
    /// The caller's own.
    int tag = 0;
    Score score;
    double gain = 0;
  };
  using Listener = std::function<void(const Attempt&)>;

  /// While this lives, change `x` only through it. The repair may be null.
  Attempts(Solution& x, Run& run, Repair* repair = nullptr);

  /// Optional. One hears of each move that has been tried, and the other once it has been taken.
  Listener on_tried;
  Listener on_taken;

  /// A move of distinct bits, at least one.
  void add(std::span<const Index> flips, double allowed_loss = 0, int tag = 0);
  /// Settles the moves that wait, which leaves workers idle.
  void finish();

 private:
  void repair(Attempt& attempt);
  bool passes(const Attempt& attempt) const;
  void enqueue(Attempt attempt);
  void try_batch();
  void carry(std::vector<Attempt> passed, const Attempt& taken);

  Solution& x_;
  Run& run_;
  Repair* repair_;
  std::size_t workers_;
  Attempt next_;
  std::vector<Attempt> waiting_;
  std::vector<Bits> points_;
  /// How many of those will need a call.
  std::size_t unknown_ = 0;
  /// The moves that the first of those joins, if it does.
  std::vector<Attempt> joined_;
  Bits repaired_;
};

}  // namespace bitclimb
