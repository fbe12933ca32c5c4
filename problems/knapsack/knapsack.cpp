#include "knapsack.hpp"

#include <algorithm>
#include <bitclimb/tolerance.hpp>
#include <numeric>

#include "rows.hpp"

namespace bitclimb::knapsack {
namespace {

/// Some numbers as whole doubles.
struct Scaled {
  std::vector<double> numbers;
  double factor;
};

class Knapsack final : public Problem {
 public:
  /// `scaled_amounts` are the weights, capacity by capacity, and then the capacities.
  Knapsack(Scaled profits, const Scaled& scaled_amounts, const Magnitudes& magnitudes, Sense sense)
      : Problem(profits.numbers.size(), sense),
        profit_scale_(profits.factor),
        weight_scale_(scaled_amounts.factor),
        row_views_(packing_, sense),
        magnitudes_(magnitudes) {
    const std::vector<double>& amounts = scaled_amounts.numbers;
    const std::size_t rows = amounts.size() / (size() + 1);
    packing_.profits = std::move(profits.numbers);
    packing_.weights.reserve(rows * size());
    packing_.capacities.assign(amounts.end() - static_cast<std::ptrdiff_t>(rows), amounts.end());
    for (std::size_t item = 0; item < size(); ++item) {
      for (std::size_t row = 0; row < rows; ++row)
        packing_.weights.push_back(amounts[row * size() + item]);
    }
    if (sense == Sense::max) offer_view(packing_);
    offer_view(row_views_.constraints());
    offer_view(row_views_.costs());
    offer_view(magnitudes_);
  }

  /// The totals of a selection, in whole units.
  struct Load {
    double profit = 0;
    std::vector<double> weights;
  };

  void add(Load& load, Index item, double times) const {
    load.profit += times * packing_.profits[item];
    const std::span<const double> weights = packing_.weights_of(item);
    for (std::size_t row = 0; row < weights.size(); ++row)
      load.weights[row] += times * weights[row];
  }

  Load load_of(const Bits& x) const {
    Load load{0, std::vector<double>(packing_.capacities.size())};
    for (Index item = 0; item < size(); ++item) {
      if (x[item]) add(load, item, 1);
    }
    return load;
  }

  Outcome outcome(const Load& load) const {
    double excess = 0;
    for (std::size_t row = 0; row < load.weights.size(); ++row) {
      excess += std::max(0.0, load.weights[row] - packing_.capacities[row]);
    }
    return {load.profit / profit_scale_, excess / weight_scale_};
  }

  double value(const Bits& x) const override { return outcome(load_of(x)).value; }
  double violation(const Bits& x) const override { return outcome(load_of(x)).violation; }
  double violation_weight() const override {
    const double all = std::accumulate(packing_.profits.begin(), packing_.profits.end(), 1.0);
    return 2 * all / profit_scale_ * weight_scale_;
  }
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;

 private:
  double profit_scale_;
  double weight_scale_;
  Packing packing_;
  RowViews row_views_;
  Magnitudes magnitudes_;
};

class KnapsackEvaluator final : public IncrementalEvaluator {
 public:
  explicit KnapsackEvaluator(const Knapsack& problem) : problem_(problem) {}

  Outcome evaluate(const Bits& x) override { return problem_.outcome(problem_.load_of(x)); }
  Outcome reset(const Bits& x) override { return problem_.outcome(load_ = problem_.load_of(x)); }

  Outcome peek(const Bits& x, std::span<const Index> flips) override {
    trial_ = load_;
    for (const Index item : flips) problem_.add(trial_, item, x[item] ? -1 : 1);
    return problem_.outcome(trial_);
  }

  void flip(const Bits& x, Index item) override { problem_.add(load_, item, x[item] ? -1 : 1); }

 private:
  const Knapsack& problem_;
  Knapsack::Load load_;
  Knapsack::Load trial_;
};

std::unique_ptr<Evaluator> Knapsack::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<KnapsackEvaluator>(*this);
}

std::optional<Scaled> scaled_exactly(Numbers numbers) {
  const std::optional<Numbers::Scaling> scaling = numbers.scaling(0x1p53);
  if (!scaling || !scaling->is_exact) return std::nullopt;
  return Scaled{std::move(numbers).take_scaled(scaling->factor), scaling->factor};
}

Magnitudes magnitudes_of(const Items& items) {
  Numbers all = items.weights;
  for (std::size_t k = 0; k < items.profits.size(); ++k) all.add(items.profits[k]);
  for (const std::optional<Decimal>& capacity : items.capacities) all.add(capacity.value_or(0));
  return all.magnitudes();
}

}  // namespace

Decimal allowance_of(const Items& items, std::size_t row, double tolerance) {
  const std::size_t size = items.profits.size();
  const std::optional<Decimal>& capacity = items.capacities[row];
  if (!capacity) return 0;
  Numbers amounts;
  for (std::size_t item = 0; item < size; ++item) amounts.add(items.weights[row * size + item]);
  amounts.add(*capacity);
  const Magnitudes magnitudes = amounts.magnitudes();
  if (magnitudes.are_whole) return 0;
  const Decimal allowance = allowed_violation(tolerance, magnitudes.largest);
  const Counts counts = amounts.counts();
  return counts.remainders.empty() && units_in(allowance, counts.unit) == 0 ? 0 : allowance;
}

std::unique_ptr<Problem> make_knapsack(const Items& items, Sense sense, double tolerance) {
  const Magnitudes magnitudes = magnitudes_of(items);
  Numbers listed = items.weights;
  for (std::size_t row = 0; row < items.capacities.size(); ++row) {
    const std::optional<Decimal>& capacity = items.capacities[row];
    if (!capacity || (!magnitudes.are_whole && allowance_of(items, row, tolerance) > 0))
      return make_fine(items, magnitudes, sense, tolerance);
    listed.add(*capacity);
  }
  std::optional<Scaled> profits = scaled_exactly(items.profits);
  const std::optional<Scaled> amounts = scaled_exactly(std::move(listed));
  if (!profits || !amounts) return make_fine(items, magnitudes, sense, tolerance);
  return std::make_unique<Knapsack>(std::move(*profits), *amounts, magnitudes, sense);
}

}  // namespace bitclimb::knapsack

BITCLIMB_PLUGIN(registry) {
  registry.add_file_problem("knapsack",
                            "Multidimensional knapsack: maximise profit within every capacity.");
  bitclimb::knapsack::declare_formats(registry);
}
