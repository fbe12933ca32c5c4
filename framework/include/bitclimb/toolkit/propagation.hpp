/// Constraint propagation: what fixing some variables forces on the others.
#pragma once

#include <bitclimb/assertion.hpp>
#include <bitclimb/constraints.hpp>
#include <bitclimb/toolkit/poll.hpp>
#include <bitclimb/views.hpp>

namespace bitclimb {

/// The bounds of integer variables, tightened by the linear constraints (bound propagation).
class Domains {
 public:
  /// The matrix is given by rows and by columns, and has the limits of `constraints`; all three
  /// must outlive it. No lower bound is negative.
  Domains(const Constraints& constraints, const Sparse<std::int64_t>& rows,
          const Sparse<std::int64_t>& columns, std::vector<std::int64_t> lower,
          std::vector<std::int64_t> upper);

  std::int64_t lower(Index variable) const { return lower_[variable]; }
  std::int64_t upper(Index variable) const { return upper_[variable]; }
  bool is_fixed(Index variable) const { return lower_[variable] == upper_[variable]; }
  /// Whether some values within the bounds would violate the row's lower limit, or its upper one.
  bool may_fall_short(Index row) const {
    return constraints_.upper[row] - slacks_[row].rise < constraints_.lower[row];
  }
  bool may_exceed(Index row) const {
    return constraints_.lower[row] + slacks_[row].fall > constraints_.upper[row];
  }

  /// False if the variable has no value left. Call propagate() after one or more.
  bool narrow(Index variable, std::int64_t lower, std::int64_t upper);
  /// False if some constraint cannot be satisfied.
  bool propagate(const Poll& poll = {});

  /// A state to go back to. What was narrowed before the first mark stays so.
  std::size_t mark();
  void undo(std::size_t mark);

  /// The coefficients read since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Change {
    Index variable;
    std::int64_t lower;
    std::int64_t upper;
  };
  struct Slack {
    /// How far the row's sum can still rise from its least, and fall from its most.
    std::int64_t rise;
    std::int64_t fall;
    /// No variable can move it by more.
    std::int64_t widest = 0;
    bool is_waiting = true;
  };

  std::vector<Slack> compute_slacks() const;
  void set(Index variable, std::int64_t lower, std::int64_t upper, bool queues_rows);
  bool tighten(Index row);
  bool is_consistent() const;

  const Constraints& constraints_;
  const Sparse<std::int64_t>& rows_;
  const Sparse<std::int64_t>& columns_;
  std::vector<std::int64_t> lower_;
  std::vector<std::int64_t> upper_;
  std::vector<Slack> slacks_;
  std::vector<Index> waiting_;
  bool has_marks_ = false;
  std::vector<Change> trail_;
  std::uint64_t changes_ = 0;
  std::uint64_t work_ = 0;
  Audit audit_;
};

/// A partial assignment of a formula's bits, which tells when a clause has one literal left (unit
/// propagation). The caller chooses which of those to follow, and in which order.
class UnitPropagation {
 public:
  /// The formula must outlive it.
  UnitPropagation(const Formula& formula, std::size_t bits)
      : formula_(formula), is_assigned_(bits), not_false_(formula.clause_count()) {
    for (Index c = 0; c < not_false_.size(); ++c)
      not_false_[c] = static_cast<Index>(formula.clause(c).size());
  }

  bool is_assigned(Index bit) const { return is_assigned_[bit]; }
  /// The literals that are true, in the order of their assignment.
  std::span<const Formula::Literal> trail() const { return trail_; }

  /// Makes an unassigned literal true, and calls `on_unit(clause)` for each clause that then has
  /// one literal which is not false.
  template <class OnUnit>
  void assign(Formula::Literal literal, OnUnit on_unit) {
    BITCLIMB_ASSERT(!is_assigned(Formula::bit_of(literal)));
    is_assigned_.flip(Formula::bit_of(literal));
    trail_.push_back(literal);
    for (const Index clause : formula_.clauses_with(literal ^ 1)) {
      if (--not_false_[clause] == 1) on_unit(clause);
    }
  }
  /// For such a clause: that literal, unless it has been assigned.
  std::optional<Formula::Literal> implied_by(Index clause) const {
    if (not_false_[clause] != 1) return std::nullopt;
    for (const Formula::Literal literal : formula_.clause(clause)) {
      if (!is_assigned(Formula::bit_of(literal))) return literal;
    }
    return std::nullopt;
  }

  /// Takes back every assignment.
  void clear() {
    for (const Formula::Literal literal : trail_) {
      is_assigned_.flip(Formula::bit_of(literal));
      for (const Index clause : formula_.clauses_with(literal ^ 1)) ++not_false_[clause];
    }
    trail_.clear();
  }

 private:
  const Formula& formula_;
  Bits is_assigned_;
  std::vector<Index> not_false_;
  std::vector<Formula::Literal> trail_;
};

}  // namespace bitclimb
