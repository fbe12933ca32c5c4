#pragma once

#include <bitclimb/distinct_bits.hpp>

#include "maxsat.hpp"

namespace bitclimb::maxsat {

/// The cost of one solution, and what each flip would add to it.
template <class Whole>
class Costs {
 public:
  Costs(const Weighted<Whole>& weighted, std::size_t size)
      : formula_(weighted.formula),
        weights_(weighted.weights),
        least_(weighted.least),
        others_(size) {}

  Cost<Whole> reset(const Bits& x) {
    soft_deltas_.assign(x.size(), 0);
    if constexpr (kIsFine) exact_deltas_.assign(x.size(), 0);
    hard_deltas_.assign(x.size(), 0);
    states_.assign(formula_.clause_count(), {});
    cost_ = least_;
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
    return cost_;
  }

  /// There may be no flips.
  Cost<Whole> after(const Bits& x, std::span<const Index> flips) {
    if (flips.size() == 1) {
      const Whole delta =
          kIsFine ? exact_deltas_[flips[0]] : static_cast<Whole>(soft_deltas_[flips[0]]);
      return {cost_.soft + delta, cost_.hard + hard_deltas_[flips[0]]};
    }
    Cost<Whole> cost = cost_;
    for (const Index bit : flips) {
      for (const std::uint32_t c : clauses_with(bit, !x[bit])) {
        cost.add(weights_[c], states_[c].true_count++ == 0 ? -1 : 0);
      }
      for (const std::uint32_t c : clauses_with(bit, x[bit])) {
        cost.add(weights_[c], --states_[c].true_count == 0 ? 1 : 0);
      }
    }
    for (const Index bit : flips) {
      for (const std::uint32_t c : clauses_with(bit, x[bit])) ++states_[c].true_count;
      for (const std::uint32_t c : clauses_with(bit, !x[bit])) --states_[c].true_count;
    }
    return cost;
  }

  void flip(const Bits& x, Index bit) {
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

  std::span<const double> soft_deltas() const { return soft_deltas_; }

  std::span<const Index> affected(Index bit) {
    return others_.collect(bit, [&](auto add) {
      for (const bool value : {false, true}) {
        for (const std::uint32_t c : clauses_with(bit, value)) {
          for (const Formula::Literal literal : formula_.clause(c)) add(Formula::bit_of(literal));
        }
      }
    });
  }

 private:
  /// Otherwise doubles hold the deltas exactly.
  static constexpr bool kIsFine = sizeof(Whole) > sizeof(double);

  struct State {
    Index true_count = 0;
    /// The exclusive or of the bits whose literals are true: the bit itself, when there is one.
    Index true_bits = 0;
  };

  std::span<const std::uint32_t> clauses_with(Index bit, bool value) const {
    return formula_.clauses_with(Formula::literal_of(bit, value));
  }

  void add_delta(Index bit, std::uint32_t c, int times) {
    if (weights_[c] == Formula::kHard) {
      hard_deltas_[bit] += times;
    } else if constexpr (kIsFine) {
      soft_deltas_[bit] = roughly(exact_deltas_[bit] += times * weights_[c]);
    } else {
      soft_deltas_[bit] += static_cast<double>(times * weights_[c]);
    }
  }

  void count_falsified(std::uint32_t c, int times) {
    cost_.add(weights_[c], times);
    for (const Formula::Literal literal : formula_.clause(c))
      add_delta(Formula::bit_of(literal), c, -times);
  }

  const Formula& formula_;
  std::span<const Whole> weights_;
  Cost<Whole> least_;
  Cost<Whole> cost_;
  std::vector<State> states_;
  std::vector<double> soft_deltas_;
  std::vector<Whole> exact_deltas_;
  std::vector<std::int32_t> hard_deltas_;
  DistinctBits others_;
};

}  // namespace bitclimb::maxsat
