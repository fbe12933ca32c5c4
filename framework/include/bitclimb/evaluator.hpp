#pragma once

#include <bitclimb/bits.hpp>
#include <optional>
#include <span>

namespace bitclimb {

/// What a solution is worth, in the problem's own sense.
struct Outcome {
  double value = 0;
  /// How far the solution is from feasible; 0 when it is.
  double violation = 0;
};

/// Holds whatever a problem changes during a run: a cache, a child process. One serves one thread.
class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  /// Evaluates any solution in full. It must not move an incremental evaluator's current solution.
  virtual Outcome evaluate(const Bits& x) = 0;
  /// Called once at the end of a run that did not fail. An exception makes it fail.
  virtual void finish() {}
};

/// An evaluator that follows one current solution and evaluates moves from it cheaply. In peek()
/// and flip(), `x` is that solution, before the move.
///
/// Outcomes must equal the full ones: exactly for integers, and to rounding otherwise. Keep sums
/// in whole units where you can, as a sum that drifts may make a useless move look like a gain.
class IncrementalEvaluator : public Evaluator {
 public:
  /// Makes `x` the current solution.
  virtual Outcome reset(const Bits& x) = 0;
  /// The outcome with the given bits flipped. They are distinct, and there is at least one.
  virtual Outcome peek(const Bits& x, std::span<const Index> flips) = 0;
  /// Moves the current solution by one bit.
  virtual void flip(const Bits& x, Index bit) = 0;

  /// Flipping bit i changes the value by deltas[i] * unit.
  struct Table {
    std::span<const double> deltas;
    double unit = 1;
  };
  /// Optional, for problems without constraints: a table that is always up to date and never moves
  /// in memory. Searches then read a gain with no call at all.
  virtual Table table() const { return {}; }

  /// Optional: the other bits whose deltas a flip of `bit` may change, in any solution. It makes a
  /// step on a sparse problem local. The span need only last until the next call of affected().
  /// To let `auto` know of it before a run starts, also offer the view Locality.
  virtual std::optional<std::span<const Index>> affected(Index /*bit*/) { return std::nullopt; }
};

}  // namespace bitclimb
