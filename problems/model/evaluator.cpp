#include "model.hpp"

namespace bitclimb::model {
namespace {

/// Counts excesses in whole grains, so that their sum does not depend on the way to a solution, and
/// is 0 just when each is.
class Grains {
 public:
  explicit Grains(const Rows& rows) {
    constexpr int kBitsInASum = 120;
    // A grain that is so much finer than a unit keeps all the digits of an excess.
    const int finest = rows.finest_unit() == 1 ? 0 : std::ilogb(rows.finest_unit()) - 53;
    const int exponent = std::max({finest, std::ilogb(rows.most_excess() + 1) - kBitsInASum,
                                   std::numeric_limits<double>::min_exponent});
    size_ = std::ldexp(1, exponent);
    per_one_ = 1 / size_;
  }

  Int128 in(double excess) const {
    const double grains = std::max(excess * per_one_, 1.0);
    const auto high = static_cast<std::int64_t>(grains * 0x1p-62);
    const auto low = static_cast<std::int64_t>(grains - static_cast<double>(high) * 0x1p62);
    return (Int128{high} << 62) + low;
  }
  double times(Int128 grains) const { return roughly(grains) * size_; }

 private:
  double size_;
  double per_one_;
};

class ModelEvaluator final : public FineEvaluator {
 public:
  explicit ModelEvaluator(const Coded& coded)
      : rows_(coded.rows),
        view_(coded.rows.view()),
        objective_(coded.objective),
        grains_(coded.rows),
        products_of_(view_.products.transposed(view_.bits())) {
    if (coded.top) top_ = coded.top->over(unit().exactly(1), 0, Decimal::Rounding::up).in_units(0);
  }

  const Unit& unit() const override { return objective_.unit(); }
  Int128 count(const Bits& x) override { return totals_of(x).value; }
  Outcome evaluate(const Bits& x) override { return outcome(totals_of(x)); }

  Int128 count_after(const Bits& /*x*/, std::span<const Index> flips) override {
    return totals_after(flips).value;
  }
  Outcome peek(const Bits& /*x*/, std::span<const Index> flips) override {
    return outcome(totals_after(flips));
  }

  Outcome reset(const Bits& x) override {
    ones_ = view_.with_products(x);
    states_.clear();
    for (const Int128 sum : rows_.sums(ones_)) {
      states_.push_back({sum, 0, burden(static_cast<Index>(states_.size()), sum, ones_)});
    }
    is_touched_.assign(states_.size(), 0);
    misses_.assign(view_.products.size(), 0);
    for (Index product = 0; product < misses_.size(); ++product) {
      for (const auto [bit, value] : view_.products[product]) {
        misses_[product] += x[bit] == (value != 0) ? 0 : 1;
      }
    }
    slopes_.resize(x.size());
    for (Index bit = 0; bit < x.size(); ++bit) slopes_[bit] = objective_.of_column(bit);
    for (Index bit = 0; bit < x.size(); ++bit) {
      if (x[bit]) move_slopes(bit);
    }
    return outcome(totals_ = totals_of(x));
  }

  void flip(const Bits& /*x*/, Index bit) override {
    toggle(bit, totals_);
    move_slopes(bit);
    settle(totals_, [](Followed& state, Int128 now) {
      state.sum += state.step;
      state.burden = now;
    });
  }

 private:
  struct Totals {
    Int128 value = 0;
    Int128 grains = 0;
  };
  struct Followed {
    Int128 sum;
    /// What the move that is being looked at adds.
    Int128 step;
    /// What it adds to the grains if it is hard, and to the value if it is soft.
    Int128 burden;
  };

  Outcome outcome(const Totals& totals) const {
    const double value = unit().times(totals.value);
    const double over_top =
        top_ && totals.value >= *top_ ? unit().times(totals.value - *top_) + 1 : 0;
    return {value, grains_.times(totals.grains) + over_top};
  }

  Int128 burden(Index row, Int128 sum, const Bits& ones) const {
    const double excess = rows_.excess(row, sum, ones);
    if (excess == 0) return 0;
    return view_.is_hard(row) ? grains_.in(excess) : objective_.of_row(row);
  }
  void add_burden(Index row, Int128 amount, Totals& totals) const {
    if (amount != 0) (view_.is_hard(row) ? totals.grains : totals.value) += amount;
  }

  Totals totals_of(const Bits& x) const {
    const Bits ones = view_.with_products(x);
    Totals totals{objective_.count(ones), 0};
    const std::vector<Int128> sums = rows_.sums(ones);
    for (Index row = 0; row < sums.size(); ++row)
      add_burden(row, burden(row, sums[row], ones), totals);
    return totals;
  }

  Totals totals_after(std::span<const Index> flips) {
    Totals totals = totals_;
    if (flips.size() == 1 && misses_.empty()) {
      // Each row is met once, so none needs to be noted.
      ones_.flip(flips[0]);
      const bool is_one = ones_[flips[0]];
      totals.value += is_one ? slopes_[flips[0]] : -slopes_[flips[0]];
      rows_.for_column(flips[0], [&](Index row, Int128 count) {
        const Followed& state = states_[row];
        add_burden(row, burden(row, state.sum + (is_one ? count : -count), ones_) - state.burden,
                   totals);
      });
      ones_.flip(flips[0]);
      return totals;
    }
    for (std::size_t k = 0; k < flips.size(); ++k) {
      toggle(flips[k], totals);
      // The slopes do not know of the earlier flips.
      for (std::size_t earlier = 0; earlier < k && objective_.has_pairs(); ++earlier) {
        const Int128 pair = objective_.of_pair(flips[k], flips[earlier]);
        totals.value += ones_[flips[k]] == ones_[flips[earlier]] ? pair : -pair;
      }
    }
    settle(totals, [](Followed& /*state*/, Int128 /*now*/) {});
    for (const Index bit : flips) turn(bit, [](Index /*column*/) {});
    return totals;
  }

  /// Flips the bit and the products that change with it, and calls `visit(column)` after each.
  template <class Visit>
  void turn(Index bit, Visit visit) {
    ones_.flip(bit);
    visit(bit);
    if (misses_.empty()) return;
    for (const auto [product, value] : products_of_[bit]) {
      const bool matches = ones_[bit] == (value != 0);
      misses_[product] += matches ? -1 : 1;
      if (misses_[product] != (matches ? 0 : 1)) continue;
      const auto column = static_cast<Index>(slopes_.size() + product);
      ones_.flip(column);
      visit(column);
    }
  }

  void toggle(Index bit, Totals& totals) {
    turn(bit, [&](Index column) {
      const bool is_one = ones_[column];
      const Int128 slope = column == bit ? slopes_[bit] : objective_.of_column(column);
      totals.value += is_one ? slope : -slope;
      rows_.for_column(column, [&](Index row, Int128 count) {
        states_[row].step += is_one ? count : -count;
        if (std::exchange(is_touched_[row], 1) == 0) touched_.push_back(row);
      });
    });
  }

  /// Brings the totals up to date with the rows' steps, which it clears after `keep(state,
  /// burden)`.
  template <class Keep>
  void settle(Totals& totals, Keep keep) {
    for (const Index row : touched_) {
      Followed& state = states_[row];
      const Int128 now = burden(row, state.sum + state.step, ones_);
      add_burden(row, now - state.burden, totals);
      keep(state, now);
      state.step = 0;
      is_touched_[row] = 0;
    }
    touched_.clear();
  }

  /// For a bit that has just flipped.
  void move_slopes(Index bit) {
    const bool is_one = ones_[bit];
    objective_.for_pairs(
        bit, [&](Index other, Int128 count) { slopes_[other] += is_one ? count : -count; });
  }

  const Rows& rows_;
  const Constraints& view_;
  const Objective& objective_;
  Grains grains_;
  Sparse<std::uint8_t> products_of_;
  std::optional<Int128> top_;

  Bits ones_;
  Totals totals_;
  std::vector<Followed> states_;
  /// Of each bit: the value with it less the value without, apart from products and soft rows.
  std::vector<Int128> slopes_;
  /// Of each product: how many of its factors are 0.
  std::vector<std::uint32_t> misses_;
  std::vector<Index> touched_;
  std::vector<std::uint8_t> is_touched_;
};

}  // namespace

std::unique_ptr<Evaluator> Model::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<ModelEvaluator>(coded_);
}

}  // namespace bitclimb::model
