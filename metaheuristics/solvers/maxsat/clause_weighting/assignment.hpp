#pragma once

#include <bitclimb/assertion.hpp>
#include <bitclimb/index_set.hpp>
#include <bitclimb/toolkit/poll.hpp>
#include <bitclimb/views.hpp>
#include <vector>

namespace bitclimb::weighting {

/// An assignment, with each bit's score: the penalty that its flip would remove.
class Assignment {
 public:
  template <class PenaltyOf>
  Assignment(const Formula& formula, Bits bits, PenaltyOf penalty_of, const Poll& poll)
      : formula_(formula),
        bits_(std::move(bits)),
        clauses_(formula.clause_count()),
        scores_(bits_.size()),
        improving_(bits_.size()),
        false_hard_(formula.clause_count()),
        false_soft_(formula.clause_count()) {
    for (Index c = 0; c < clauses_.size(); ++c) {
      poll.at(c);
      Clause clause{penalty_of(c)};
      for (const Formula::Literal literal : formula.clause(c)) {
        const Index bit = Formula::bit_of(literal);
        const Index holds = literal == Formula::literal_of(bit, bits_[bit]) ? 1 : 0;
        clause.true_literals += holds;
        clause.true_bits ^= holds * bit;
      }
      clauses_[c] = clause;
      scores_[clause.true_literals == 1 ? clause.true_bits : 0] -=
          clause.true_literals == 1 ? clause.penalty : 0;
      if (clause.true_literals > 0) continue;
      falsify(c);
      for (const Formula::Literal literal : formula.clause(c))
        scores_[Formula::bit_of(literal)] += clause.penalty;
    }
    for (Index bit = 0; bit < scores_.size(); ++bit) {
      if (scores_[bit] > 0) improving_.add(bit);
    }
  }

  const Bits& bits() const { return bits_; }
  std::int64_t score(Index bit) const { return scores_[bit]; }
  std::int64_t penalty(Index c) const { return clauses_[c].penalty; }
  const IndexSet& improving() const { return improving_; }
  const IndexSet& false_hard() const { return false_hard_; }
  const IndexSet& false_soft() const { return false_soft_; }
  std::int64_t cost() const { return cost_; }
  /// In the formula's own weights, which a double may not hold. Greater is better.
  using Standing = std::pair<std::int64_t, std::int64_t>;
  Standing standing() const { return {-std::ssize(false_hard_.items()), -cost_}; }

  void add_penalty(Index c, std::int64_t amount) {
    Clause& clause = clauses_[c];
    clause.penalty += amount;
    if (clause.true_literals == 0) add_to_all(c, amount);
    if (clause.true_literals == 1) add_score(clause.true_bits, -amount);
  }

  void flip(Index bit) {
    bits_.flip(bit);
    for (const Index c : formula_.clauses_with(Formula::literal_of(bit, bits_[bit]))) {
      Clause& clause = clauses_[c];
      if (clause.true_literals == 1) add_score(clause.true_bits, clause.penalty);
      if (clause.true_literals == 0) {
        add_to_all(c, -clause.penalty);
        add_score(bit, -clause.penalty);
        satisfy(c);
      }
      ++clause.true_literals;
      clause.true_bits ^= bit;
    }
    for (const Index c : formula_.clauses_with(Formula::literal_of(bit, !bits_[bit]))) {
      Clause& clause = clauses_[c];
      --clause.true_literals;
      clause.true_bits ^= bit;
      if (clause.true_literals == 1) add_score(clause.true_bits, -clause.penalty);
      if (clause.true_literals == 0) {
        add_score(bit, clause.penalty);
        add_to_all(c, clause.penalty);
        falsify(c);
      }
    }
    BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
  }

 private:
  struct Clause {
    std::int64_t penalty = 0;
    Index true_literals = 0;
    /// The XOR of their bits, which names the bit when there is one.
    Index true_bits = 0;
  };

  bool is_consistent() const {
    const Assignment fresh(formula_, bits_, [&](Index c) { return penalty(c); }, {});
    return fresh.scores_ == scores_ && fresh.standing() == standing() &&
           fresh.improving_.items().size() == improving_.items().size();
  }

  void add_score(Index bit, std::int64_t amount) {
    const bool was_improving = scores_[bit] > 0;
    scores_[bit] += amount;
    if ((scores_[bit] > 0) == was_improving) return;
    was_improving ? improving_.remove(bit) : improving_.add(bit);
  }
  void add_to_all(Index c, std::int64_t amount) {
    for (const Formula::Literal literal : formula_.clause(c))
      add_score(Formula::bit_of(literal), amount);
  }
  void falsify(Index c) {
    if (formula_.weights[c] == Formula::kHard) return false_hard_.add(c);
    false_soft_.add(c);
    cost_ += formula_.weights[c];
  }
  void satisfy(Index c) {
    if (formula_.weights[c] == Formula::kHard) return false_hard_.remove(c);
    false_soft_.remove(c);
    cost_ -= formula_.weights[c];
  }

  const Formula& formula_;
  Bits bits_;
  std::vector<Clause> clauses_;
  std::vector<std::int64_t> scores_;
  IndexSet improving_;
  IndexSet false_hard_;
  IndexSet false_soft_;
  std::int64_t cost_ = 0;
  Audit audit_;
};

/// A start that unit propagation makes consistent with as many hard clauses as it can.
Bits propagated_start(const Formula& formula, Run& run);

}  // namespace bitclimb::weighting
