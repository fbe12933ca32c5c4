#pragma once

#include <bitclimb/constraints.hpp>
#include <bitclimb/toolkit/poll.hpp>
#include <optional>

namespace bitclimb {

/// What is decided about a bit.
enum class Fixing : std::uint8_t { zero, one, open };
constexpr Fixing fixing_at(bool value) { return value ? Fixing::one : Fixing::zero; }

/// A smaller program that has the optimum of a larger one. It fixes the bits that rows
/// force or that nothing speaks for, drops idle rows, merges equal ones, shrinks coefficients, and
/// takes out slack integers. A solution costs the same in both.
class Presolve {
 public:
  /// Of hard rows without products, with some bits fixed beforehand; `fixings` may be empty.
  /// Nothing if it turns out that the rows cannot hold.
  static std::optional<Presolve> of(const Constraints& constraints, const Costs& costs,
                                    const std::vector<Fixing>& fixings, const Poll& poll);
  /// One that changes nothing.
  static Presolve none(const Constraints& constraints, const Costs& costs);

  /// It may have no bits at all.
  const BinaryProgram& program() const { return program_; }
  /// What find_integers() gives for it.
  const std::vector<IntegerBits>& integers() const { return integers_; }

  /// From a solution of the smaller program to one of the larger.
  Bits restore(const Bits& small) const;
  /// The reverse, which drops the bits that are gone.
  Bits project(const Bits& large) const;
  /// The position in the larger program of a bit of the smaller.
  Index origin(Index bit) const;

 private:
  /// An integer that is in one row alone, and takes the least value with which that holds.
  struct Slack {
    IntegerBits integer;
    /// The row, turned so that the integer adds to it.
    std::vector<Sparse<std::int64_t>::Entry> others;
    std::int64_t lower;
  };
  struct Step {
    /// In the larger program, with zeros for the bits that are kept.
    Bits fixed;
    std::vector<Index> origins;
    std::vector<Slack> slacks;
  };

  bool fix(const Constraints& constraints, const Costs& costs, const std::vector<Fixing>& fixings,
           const Poll& poll);
  /// Widens the rows of those that it finds, and moves their costs to the other bits.
  std::vector<Slack> take_slacks();

  BinaryProgram program_;
  std::vector<IntegerBits> integers_;
  std::vector<Step> steps_;
};

}  // namespace bitclimb
