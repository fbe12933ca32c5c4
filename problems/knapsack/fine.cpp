// A knapsack whose numbers have too many digits to be added up in doubles.

#include <algorithm>
#include <bitclimb/exact.hpp>
#include <bitclimb/tolerance.hpp>
#include <cmath>

#include "knapsack.hpp"
#include "rows.hpp"

namespace bitclimb::knapsack {
namespace {

/// One capacity, in a unit of its own.
class Row {
 public:
  /// The weights, and then the capacity.
  Row(const Numbers& amounts, const Decimal& allowance)
      : amounts_(amounts.counts()),
        allowance_(allowance),
        allowed_units_(units_in(allowance, amounts_.unit)) {}

  Int128 weight(Index item) const { return amounts_.counts[item]; }
  Int128 capacity() const { return amounts_.counts.back(); }
  double unit() const { return amounts_.unit.size(); }

  /// What does not fit, or 0 if that is within the allowance.
  Decimal exact_overflow(const Bits& x) const {
    const Decimal excess =
        amounts_.sum([&](std::size_t k) { return k == x.size() ? -1 : static_cast<int>(x[k]); });
    return excess > allowance_ ? excess : 0;
  }

  /// What does not fit of `x` with `flips`, where the counts give `excess`.
  double overflow(Int128 excess, const Bits& x, std::span<const Index> flips) const {
    const auto doubt = static_cast<Int128>(amounts_.remainders.size());
    if (excess <= allowed_units_ - doubt) return 0;
    if (excess > allowed_units_ + doubt) return amounts_.unit.times(excess);
    Bits moved = x;
    moved.flip(flips);
    return exact_overflow(moved).rounded();
  }

 private:
  Counts amounts_;
  Decimal allowance_;
  Int128 allowed_units_;
};

/// The weights and then the capacity as whole doubles, such that what fits in them truly fits.
/// False if the converse may not hold.
bool fit_row(const Numbers& amounts, std::vector<double>& row) {
  // An item that never fits counts as 0 at first, since its weight may dwarf the others.
  const std::size_t items = amounts.size() - 1;
  const Decimal capacity = amounts[items];
  std::vector<std::size_t> too_heavy;
  Numbers light;
  for (std::size_t k = 0; k <= items; ++k) {
    const bool fits = amounts[k] <= capacity;
    if (!fits) too_heavy.push_back(k);
    light.add(fits ? amounts[k] : 0);
  }
  const double limit = 0x1p52 / static_cast<double>(too_heavy.size() + 1);
  const std::optional<Numbers::Scaling> scaling = light.scaling(limit);
  const bool is_exact = scaling && scaling->is_exact;
  row = std::move(light).take_scaled(is_exact ? scaling->factor : 1);
  if (!is_exact) {
    // The doubles may be half a step off the numbers, so each is moved a step the safe way.
    const int bits = std::ilogb(limit / static_cast<double>(row.size())) - 1;
    const int shift = row.back() > 0 ? bits - std::ilogb(row.back()) : 0;
    for (double& weight : std::span(row).first(items)) {
      if (weight > 0) weight = std::floor(std::ldexp(std::nextafter(weight, HUGE_VAL), shift)) + 1;
    }
    row.back() = std::floor(std::ldexp(std::nextafter(row.back(), 0), shift));
  }
  for (const std::size_t item : too_heavy) row[item] = row.back() + 1;
  return is_exact;
}

class FineKnapsack final : public Problem, public ExactValues {
 public:
  FineKnapsack(const Items& items, const Magnitudes& magnitudes, Sense sense, double tolerance)
      : Problem(items.profits.size(), sense),
        profits_(items.profits.counts()),
        row_views_(packing_, sense),
        magnitudes_(magnitudes) {
    tolerance_.amount = tolerance;
    packing_.profits.assign(items.profits.rounded().begin(), items.profits.rounded().end());
    views_are_rounded = !fit_to_whole(packing_.profits, 0x1p53);
    std::vector<std::vector<double>> fitted;
    for (std::size_t row = 0; row < items.capacities.size(); ++row) {
      Numbers amounts;
      Decimal total;
      for (std::size_t item = 0; item < size(); ++item) {
        amounts.add(items.weights[row * size() + item]);
        total += amounts[item];
      }
      // One that holds everything is left out, however large it is.
      const Decimal capacity = items.capacities[row].value_or(total);
      if (capacity >= total) continue;
      const Decimal allowance = allowance_of(items, row, tolerance);
      if (allowance > 0 && view<Tolerance>() == nullptr) offer_view(tolerance_);
      Numbers stated = amounts;
      stated.add(capacity);
      rows_.emplace_back(stated, allowance);
      amounts.add(capacity + allowance);
      most_violation_ += total.rounded();
      views_are_rounded |= !fit_row(amounts, fitted.emplace_back());
      packing_.capacities.push_back(fitted.back().back());
    }
    for (std::size_t item = 0; item < size(); ++item) {
      for (const std::vector<double>& row : fitted) packing_.weights.push_back(row[item]);
    }
    if (sense == Sense::max) offer_view(packing_);
    row_views_.is_rounded = views_are_rounded;
    offer_view(row_views_.constraints());
    offer_view(row_views_.costs());
    offer_view(magnitudes_);
    offer_view(*this);
  }

  const Counts& profits() const { return profits_; }
  const std::vector<Row>& rows() const { return rows_; }

  double value(const Bits& x) const override { return exact_value(x).rounded(); }
  double violation(const Bits& x) const override { return exact_violation(x).rounded(); }
  double violation_weight() const override {
    constexpr double kLargestGain = 1e305;
    double finest = 1;
    for (const Row& row : rows_) finest = std::min(finest, row.unit());
    const double all = profits_.sum([](std::size_t /*k*/) { return 1; }).rounded();
    return std::min(2 * (all + 1) / finest, kLargestGain / (most_violation_ + 1));
  }
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;

 private:
  Decimal exact_value(const Bits& x) const override {
    return profits_.sum([&](std::size_t k) { return static_cast<int>(x[k]); });
  }
  Decimal exact_violation(const Bits& x) const override {
    Decimal excess;
    for (const Row& row : rows_) excess += row.exact_overflow(x);
    return excess;
  }

  Counts profits_;
  std::vector<Row> rows_;
  double most_violation_ = 0;
  Packing packing_;
  RowViews row_views_;
  Magnitudes magnitudes_;
  Tolerance tolerance_;
};

class FineKnapsackEvaluator final : public FineEvaluator {
 public:
  explicit FineKnapsackEvaluator(const FineKnapsack& problem) : problem_(problem) {}

  const Unit& unit() const override { return problem_.profits().unit; }
  Int128 count(const Bits& x) override { return load_of(x).profit; }
  Int128 count_after(const Bits& x, std::span<const Index> flips) override {
    return load_after(x, flips).profit;
  }

  Outcome evaluate(const Bits& x) override { return outcome(load_of(x), x, {}); }
  Outcome reset(const Bits& x) override { return outcome(load_ = load_of(x), x, {}); }
  Outcome peek(const Bits& x, std::span<const Index> flips) override {
    return outcome(load_after(x, flips), x, flips);
  }
  void flip(const Bits& x, Index item) override { add(load_, item, x[item] ? -1 : 1); }

 private:
  struct Load {
    Int128 profit = 0;
    std::vector<Int128> excesses;
  };

  void add(Load& load, Index item, int times) const {
    load.profit += times * problem_.profits().counts[item];
    for (std::size_t row = 0; row < load.excesses.size(); ++row) {
      load.excesses[row] += times * problem_.rows()[row].weight(item);
    }
  }

  Load load_of(const Bits& x) const {
    Load load;
    for (const Row& row : problem_.rows()) load.excesses.push_back(-row.capacity());
    for (Index item = 0; item < x.size(); ++item) {
      if (x[item]) add(load, item, 1);
    }
    return load;
  }

  const Load& load_after(const Bits& x, std::span<const Index> flips) {
    trial_ = load_;
    for (const Index item : flips) add(trial_, item, x[item] ? -1 : 1);
    return trial_;
  }

  Outcome outcome(const Load& load, const Bits& x, std::span<const Index> flips) const {
    double overflow = 0;
    for (std::size_t row = 0; row < load.excesses.size(); ++row) {
      overflow += problem_.rows()[row].overflow(load.excesses[row], x, flips);
    }
    return {unit().times(load.profit), overflow};
  }

  const FineKnapsack& problem_;
  Load load_;
  Load trial_;
};

std::unique_ptr<Evaluator> FineKnapsack::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<FineKnapsackEvaluator>(*this);
}

}  // namespace

std::unique_ptr<Problem> make_fine(const Items& items, const Magnitudes& magnitudes, Sense sense,
                                   double tolerance) {
  return std::make_unique<FineKnapsack>(items, magnitudes, sense, tolerance);
}

}  // namespace bitclimb::knapsack
