#include <bitclimb/distinct_bits.hpp>

#include "maxsat.hpp"

namespace bitclimb::maxsat {
namespace {

class MaxSatEvaluator final : public IncrementalEvaluator {
 public:
  explicit MaxSatEvaluator(const MaxSat& problem)
      : problem_(problem), formula_(problem.formula()), others_(problem.size()) {}

  Outcome evaluate(const Bits& x) override { return problem_.outcome(problem_.cost(x)); }

  Outcome reset(const Bits& x) override {
    soft_deltas_.assign(x.size(), 0);
    hard_deltas_.assign(x.size(), 0);
    states_.assign(formula_.clause_count(), {});
    cost_ = problem_.least_cost();
    for (std::uint32_t c = 0; c < formula_.clause_count(); ++c) {
      for (const Formula::Literal literal : formula_.clause(c)) {
        const Index bit = Formula::bit_of(literal);
        const Index holds = literal == Formula::literal_of(bit, x[bit]) ? 1 : 0;
        states_[c].true_count += holds;
        states_[c].true_bits ^= holds * bit;
      }
      if (states_[c].true_count == 0) count_falsified(c, 1);
      if (states_[c].true_count == 1) add_delta(states_[c].true_bits, c, 1);
    }
    return problem_.outcome(cost_);
  }

  Outcome peek(const Bits& x, std::span<const Index> flips) override {
    if (flips.size() == 1) {
      return problem_.outcome({cost_.soft + static_cast<std::int64_t>(soft_deltas_[flips[0]]),
                               cost_.hard + hard_deltas_[flips[0]]});
    }
    Cost cost = cost_;
    for (const Index bit : flips) {
      for (const std::uint32_t c : clauses_with(bit, !x[bit])) {
        cost.add(formula_.weights[c], states_[c].true_count++ == 0 ? -1 : 0);
      }
      for (const std::uint32_t c : clauses_with(bit, x[bit])) {
        cost.add(formula_.weights[c], --states_[c].true_count == 0 ? 1 : 0);
      }
    }
    for (const Index bit : flips) {
      for (const std::uint32_t c : clauses_with(bit, x[bit])) ++states_[c].true_count;
      for (const std::uint32_t c : clauses_with(bit, !x[bit])) --states_[c].true_count;
    }
    return problem_.outcome(cost);
  }

  void flip(const Bits& x, Index bit) override {
    for (const std::uint32_t c : clauses_with(bit, !x[bit])) {
      State& state = states_[c];
      if (state.true_count == 0) {
        count_falsified(c, -1);
        add_delta(bit, c, 1);
      } else if (state.true_count == 1) {
        add_delta(state.true_bits, c, -1);
      }
      state = {state.true_count + 1, state.true_bits ^ bit};
    }
    for (const std::uint32_t c : clauses_with(bit, x[bit])) {
      State& state = states_[c];
      state = {state.true_count - 1, state.true_bits ^ bit};
      if (state.true_count == 0) {
        add_delta(bit, c, -1);
        count_falsified(c, 1);
      } else if (state.true_count == 1) {
        add_delta(state.true_bits, c, 1);
      }
    }
  }

  Table table() const override {
    return problem_.has_hard_clauses() ? Table{} : Table{soft_deltas_, problem_.unit()};
  }

  std::optional<std::span<const Index>> affected(Index bit) override {
    return others_.collect(bit, [&](auto add) {
      for (const bool value : {false, true}) {
        for (const std::uint32_t c : clauses_with(bit, value)) {
          for (const Formula::Literal literal : formula_.clause(c)) add(Formula::bit_of(literal));
        }
      }
    });
  }

 private:
  struct State {
    Index true_count = 0;
    /// The exclusive or of the bits whose literals are true: the bit itself, when there is one.
    Index true_bits = 0;
  };

  std::span<const std::uint32_t> clauses_with(Index bit, bool value) const {
    return formula_.clauses_with(Formula::literal_of(bit, value));
  }

  void add_delta(Index bit, std::uint32_t c, int times) {
    if (formula_.weights[c] == Formula::kHard) {
      hard_deltas_[bit] += times;
    } else {
      soft_deltas_[bit] += static_cast<double>(times * formula_.weights[c]);
    }
  }

  void count_falsified(std::uint32_t c, int times) {
    cost_.add(formula_.weights[c], times);
    for (const Formula::Literal literal : formula_.clause(c))
      add_delta(Formula::bit_of(literal), c, -times);
  }

  const MaxSat& problem_;
  const Formula& formula_;
  Cost cost_;
  std::vector<State> states_;
  std::vector<double> soft_deltas_;
  std::vector<std::int32_t> hard_deltas_;
  DistinctBits others_;
};

}  // namespace

std::unique_ptr<Evaluator> MaxSat::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<MaxSatEvaluator>(*this);
}

}  // namespace bitclimb::maxsat
