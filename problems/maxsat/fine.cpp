// MaxSAT whose weights have too many digits to be added up in doubles.

#include <bitclimb/exact.hpp>
#include <numeric>

#include "costs.hpp"

namespace bitclimb::maxsat {
namespace {

class FineMaxSat final : public ClauseProblem, public ExactValues {
 public:
  FineMaxSat(std::size_t size, Clauses clauses, Sense sense)
      : ClauseProblem(size, clauses, sense, sense == Sense::min),
        written_(clauses.weights.counts()),
        weights_(written_.counts.begin(), written_.counts.begin() + std::ssize(formula().weights)),
        weighted_{formula(), weights_, {written_.counts[weights_.size()], clauses.empty_hard}},
        total_(std::accumulate(weights_.begin(), weights_.end(), Int128{0})) {
    views_are_rounded =
        total_ > std::numeric_limits<std::int64_t>::max() || !written_.remainders.empty();
    if (views_are_rounded) {
      std::vector<double> fitted = std::move(clauses.weights).take_scaled(1);
      fitted.resize(weights_.size());
      fit_to_whole(fitted, 0x1p62);
      weigh([&](std::size_t c) { return static_cast<std::int64_t>(std::max(1.0, fitted[c])); });
    } else {
      weigh([&](std::size_t c) { return static_cast<std::int64_t>(weights_[c]); });
      vouch_for_formula(
          [this](std::int64_t weight) { return unit().times(weighted_.least.soft + weight); });
    }
    for (std::size_t c = 0; c < weights_.size(); ++c) {
      if (formula().weights[c] == Formula::kHard) weights_[c] = Formula::kHard;
    }
    offer_view(*this);
  }

  const Weighted<Int128>& weighted() const { return weighted_; }
  const Unit& unit() const { return written_.unit; }

  Decimal exact_value(const Bits& x) const override {
    // After the clauses come the weight of the empty ones, and that of the idle ones.
    return written_.sum([&](std::size_t c) {
      return static_cast<int>(c < weights_.size() ? is_falsified(formula().clause(c), x)
                                                  : c == weights_.size());
    });
  }
  Decimal exact_violation(const Bits& x) const override { return weighted_.cost(x).hard; }

  double value(const Bits& x) const override { return exact_value(x).rounded(); }
  double violation(const Bits& x) const override { return exact_violation(x).rounded(); }
  double violation_weight() const override { return 2 * unit().times(total_) + 1; }

  /// Only if no other cost rounds to the same double.
  std::optional<double> bound() const override {
    if (view<Formula>() == nullptr) return std::nullopt;
    const Int128 least = weighted_.least.soft;
    Int128 smallest = total_;
    for (const Int128 weight : weights_)
      smallest = weight < 0 ? smallest : std::min(smallest, weight);
    const bool is_apart = weights_.empty() || unit().times(least + smallest) != unit().times(least);
    return is_apart ? std::optional(unit().times(least)) : std::nullopt;
  }

  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;

 private:
  Counts written_;
  std::vector<Int128> weights_;
  Weighted<Int128> weighted_;
  Int128 total_;
};

class FineMaxSatEvaluator final : public FineEvaluator {
 public:
  explicit FineMaxSatEvaluator(const FineMaxSat& problem)
      : problem_(problem), costs_(problem.weighted(), problem.size()) {}

  const Unit& unit() const override { return problem_.unit(); }
  Int128 count(const Bits& x) override { return problem_.weighted().cost(x).soft; }
  Int128 count_after(const Bits& x, std::span<const Index> flips) override {
    return costs_.after(x, flips).soft;
  }

  Outcome evaluate(const Bits& x) override { return outcome(problem_.weighted().cost(x)); }
  Outcome reset(const Bits& x) override { return outcome(costs_.reset(x)); }
  Outcome peek(const Bits& x, std::span<const Index> flips) override {
    return outcome(costs_.after(x, flips));
  }
  void flip(const Bits& x, Index bit) override { costs_.flip(x, bit); }

  Table table() const override {
    return problem_.has_hard_clauses() ? Table{} : Table{costs_.soft_deltas(), unit().size()};
  }
  std::optional<std::span<const Index>> affected(Index bit) override {
    return costs_.affected(bit);
  }

 private:
  Outcome outcome(const Cost<Int128>& cost) const {
    return {unit().times(cost.soft), static_cast<double>(cost.hard)};
  }

  const FineMaxSat& problem_;
  Costs<Int128> costs_;
};

std::unique_ptr<Evaluator> FineMaxSat::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<FineMaxSatEvaluator>(*this);
}

}  // namespace

std::unique_ptr<Problem> make_fine(std::size_t size, Clauses clauses, Sense sense) {
  return std::make_unique<FineMaxSat>(size, std::move(clauses), sense);
}

}  // namespace bitclimb::maxsat
