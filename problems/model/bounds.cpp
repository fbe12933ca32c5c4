#include <algorithm>
#include <map>

#include "tableau.hpp"

namespace bitclimb::model {
namespace {

/// Narrower bounds take few bits as they are, and stay as the user gave them.
constexpr double kWideBounds = 0x1p20;
/// Bounds may creep inwards for ever. Rounds go through the rows in alternate directions, so that a
/// chain of any length is followed in one.
constexpr int kMostBoundRounds = 16;

class BoundFinder {
 public:
  explicit BoundFinder(Tableau& tableau)
      : tableau_(tableau), pulls_(tableau.pulls()), multiplied_(tableau.multiplied()) {}

  void run() {
    for (int round = 0; round < kMostBoundRounds && list_wide(); ++round) {
      bool has_changed = false;
      const auto rows = static_cast<Index>(tableau_.rows.size());
      for (Index k = 1; k < rows; ++k) has_changed |= read_row(round % 2 == 0 ? k : rows - k);
      for (const auto& wide : wide_) has_changed |= drop_excess(wide.first, wide.second);
      if (!has_changed) return;
    }
  }

 private:
  /// The values at and beyond which a variable meets every row that would have it rise, and every
  /// one that would have it fall, whatever the others are.
  struct Enough {
    Limit high;
    Limit low;
    bool high_exists = true;
    bool low_exists = true;
  };

  bool list_wide() {
    wide_.clear();
    is_wide_ = Bits(tableau_.variables.size());
    for (Index k = 0; k < is_wide_.size(); ++k) {
      const Variable& own = tableau_.variables[k];
      if (own.lower == kNone || own.upper == kNone ||
          tableau_.numbers[own.upper].rounded() - tableau_.numbers[own.lower].rounded() >
              kWideBounds) {
        is_wide_.flip(k);
        wide_.emplace_hint(wide_.end(), k, Enough());
      }
    }
    return !wide_.empty();
  }

  bool read_row(Index row) {
    const Sparse<Number>::Line line = tableau_.linear[row];
    if (!tableau_.rows[row].has_limit() ||
        std::ranges::none_of(line.indices, [&](Index variable) { return is_wide_[variable]; })) {
      return false;
    }
    const SumRange sum = tableau_.row_range(row);
    const Range stated = tableau_.limits(row);
    Range widened = stated;
    if (widened.least) *widened.least -= tableau_.allowance(row);
    if (widened.most) *widened.most += tableau_.allowance(row);
    bool has_changed = false;
    for (const auto [variable, number] : line) {
      if (!is_wide_[variable]) continue;
      const Decimal coefficient = tableau_.numbers[number];
      const Range rest = sum.without(tableau_.range(variable).times(coefficient));
      const Decimal sign = coefficient < 0 ? -1 : 1;
      // The bounds of a continuous variable are rounded outwards anyway.
      const Range& limits = tableau_.variables[variable].is_integer ? widened : stated;
      has_changed |= read_term(variable, coefficient * sign, rest.times(sign), limits.times(sign));
    }
    return has_changed;
  }

  /// For a row that is turned so that the coefficient is positive.
  bool read_term(Index variable, const Decimal& size, const Range& rest, const Range& limits) {
    const auto reaching = [&](const Limit& limit, const Limit& others, bool rounds_up) {
      const auto rounding = rounds_up ? Decimal::Rounding::up : Decimal::Rounding::down;
      return limit && others ? Limit((*limit - *others).over(size, 0, rounding)) : Limit();
    };
    Enough& enough = wide_[variable];
    if (limits.least) {
      const Limit high = reaching(limits.least, rest.least, true);
      enough.high_exists &= high.has_value();
      enough.high = std::max(enough.high, high);
    }
    if (limits.most) {
      const Limit low = reaching(limits.most, rest.most, false);
      enough.low_exists &= low.has_value();
      if (low && (!enough.low || *low < *enough.low)) enough.low = low;
    }
    const bool is_integer = tableau_.variables[variable].is_integer;
    return narrow(variable, {reaching(limits.least, rest.most, is_integer),
                             reaching(limits.most, rest.least, !is_integer)});
  }

  bool drop_excess(Index variable, const Enough& enough) {
    if (multiplied_[variable]) return false;
    const Range own = tableau_.range(variable);
    bool has_changed = false;
    if (pulls_[variable] <= 0 && enough.high_exists) {
      has_changed |= narrow(variable, {{}, enough.high.value_or(own.least.value_or(0))});
    }
    if (pulls_[variable] >= 0 && enough.low_exists) {
      const Limit most = tableau_.range(variable).most;
      has_changed |= narrow(variable, {enough.low.value_or(most.value_or(0)), {}});
    }
    return has_changed;
  }

  /// Where the rows cannot hold, the bounds meet and do not cross, so that a result names the rows.
  bool narrow(Index variable, Range to) {
    const Range own = tableau_.range(variable);
    if (to.least && own.most) to.least = std::min(*to.least, *own.most);
    if (const Limit least = std::max(own.least, to.least); to.most)
      to.most = std::max(to.most, least);
    return tableau_.narrow(variable, to);
  }

  Tableau& tableau_;
  std::vector<std::int8_t> pulls_;
  Bits multiplied_;
  Bits is_wide_;
  std::map<Index, Enough> wide_;
};

}  // namespace

void derive_bounds(Tableau& tableau) { BoundFinder(tableau).run(); }

}  // namespace bitclimb::model
