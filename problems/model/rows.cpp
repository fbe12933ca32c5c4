#include "rows.hpp"

#include <algorithm>
#include <bitclimb/tolerance.hpp>

namespace bitclimb::model {
namespace {

Int128 size_of(Int128 count) { return count < 0 ? -count : count; }

/// The least and the most that the counts can add up to.
std::pair<Int128, Int128> ends_of(std::span<const Int128> counts) {
  std::pair<Int128, Int128> ends;
  for (const Int128 count : counts) (count < 0 ? ends.first : ends.second) += count;
  return ends;
}

/// Shrinks the counts of a row with one limit to what it takes to meet that alone, which leaves the
/// same solutions. A big M so no longer costs the others their digits.
void saturate(std::vector<Int128>& counts, Int128& lower, Int128& upper) {
  const std::pair<Int128, Int128> ends = ends_of(counts);
  const bool has_lower = lower > ends.first;
  if (has_lower == (upper < ends.second)) return;
  const Int128 needed = has_lower ? lower - ends.first : ends.second - upper;
  for (Int128& count : counts) count = std::clamp(count, -needed, needed);
  const std::pair<Int128, Int128> smaller = ends_of(counts);
  lower = has_lower ? smaller.first + needed : smaller.first;
  upper = has_lower ? smaller.second : smaller.second - needed;
}

/// Shrinks each count that breaks a limit whatever the others are, but so that it still does.
void cap(std::vector<Int128>& counts, Int128& lower, Int128& upper) {
  for (const bool is_upper : {true, false}) {
    const auto end = [&] { return is_upper ? ends_of(counts).first : ends_of(counts).second; };
    const Int128 before = end();
    const Int128 room = std::max<Int128>(is_upper ? upper - before : before - lower, 0);
    for (Int128& count : counts) count = std::clamp(count, -room - 1, room + 1);
    const Int128 moved = end() - before;
    lower += moved;
    upper += moved;
  }
}

}  // namespace

Rows::Rows(Tableau& tableau, Expansion& expansion) {
  view_.rows.reserve(tableau.linear.entries());
  reserve_large(counted_, tableau.rows.size());
  for (Index row = 1; row < tableau.rows.size(); ++row) {
    add(expansion.of(row), tableau, row);
  }
}

void Rows::add(const Sum& sum, const Tableau& tableau, Index row) {
  const Row& stated = tableau.rows[row];
  Numbers numbers;
  numbers.reserve(sum.columns.size() + 2);
  double reach = 0;
  for (const Entry& entry : sum.columns) {
    numbers.add(tableau.numbers[entry.value]);
    reach += std::abs(numbers.rounded().back());
  }
  // A limit that is far out of reach, such as 1e30, would cost the others their digits.
  const auto add_limit = [&](Number number, double outward) {
    const Decimal limit = number == kNone ? 0 : tableau.numbers[number] - sum.constant;
    const bool matters = number != kNone && outward * limit.rounded() <= 2 * reach;
    numbers.add(matters ? limit : 0);
    most_excess_ += std::abs(numbers.rounded().back());
    return matters;
  };
  const bool has_lower = add_limit(stated.lower, -1);
  const bool has_upper = add_limit(stated.upper, 1);

  Counts made = numbers.counts();
  const std::size_t length = sum.columns.size();
  const Decimal allowance = tableau.allowance(row);
  for (const auto& rest : made.remainders) {
    Remainders& own = remainders_[static_cast<Index>(size())];
    own.allowance = allowance;
    if (rest.first < length) own.columns.emplace_back(sum.columns[rest.first].index, rest.second);
    if (rest.first >= length) (rest.first == length ? own.lower : own.upper) = rest.second;
  }
  counted_.push_back({has_lower ? made.counts[length] : -kFar,
                      has_upper ? made.counts[length + 1] : kFar, units_in(allowance, made.unit),
                      made.unit, static_cast<std::uint32_t>(made.remainders.size())});
  constants_.add(sum.constant);
  finest_unit_ = std::min(finest_unit_, made.unit.size());
  most_excess_ += reach;
  made.counts.resize(length);
  std::optional<IntegerRow> simpler;
  if (counted_.back().allowance > 0 || (!made.remainders.empty() && allowance > 0)) {
    use_tolerance_ = true;
    const std::span<const double> nearest = numbers.rounded();
    simpler = equivalent_integer_row(
        nearest.first(length), has_lower ? std::optional(nearest[length]) : std::nullopt,
        has_upper ? std::optional(nearest[length + 1]) : std::nullopt, allowance.rounded());
  }
  add_to_view(sum, std::move(made.counts), std::move(simpler), stated.cost != kNone);
}

void Rows::add_to_view(const Sum& sum, std::vector<Int128> counts,
                       std::optional<IntegerRow> simpler, bool is_soft) {
  // It leaves room for what rounding adds.
  const Int128 room = Constraints::kNoLimit / (is_soft ? 4 : 2);
  const auto total = [&] {
    const std::pair<Int128, Int128> ends = ends_of(counts);
    return ends.second - ends.first;
  };
  const Counted& own = counted_.back();
  Int128 lower = own.lower - own.allowance - own.doubt;
  Int128 upper = own.upper + own.allowance + own.doubt;
  const bool fits = !simpler && own.doubt == 0 && total() < room;
  if (!fits && wide_.empty()) wide_.assign(view_.rows.values.begin(), view_.rows.values.end());
  if (!fits || !wide_.empty()) wide_.insert(wide_.end(), counts.begin(), counts.end());

  if (simpler) {
    counts = std::move(simpler->coefficients);
    lower = simpler->lower.value_or(-kFar);
    upper = simpler->upper.value_or(kFar);
  } else if (!fits) {
    cap(counts, lower, upper);
    saturate(counts, lower, upper);
  }
  if (!fits && !simpler && (own.doubt > 0 || total() >= room)) {
    view_.are_rounded = true;
    int shift = 0;
    for (const Int128 all = total(); all >> shift >= room;) ++shift;
    for (Int128& count : counts) {
      count = std::max<Int128>(size_of(count) >> shift, 1) * (count < 0 ? -1 : 1);
    }
    // Each count is now off by a unit at most, and whatever truly holds must hold in the view.
    lower = (lower >> shift) - std::ssize(counts);
    upper = (upper >> shift) + std::ssize(counts) + 1;
  }
  for (std::size_t k = 0; k < counts.size(); ++k) {
    view_.rows.add(sum.columns[k].index, static_cast<std::int64_t>(counts[k]));
  }
  const auto narrowed = [](Int128 limit) {
    return static_cast<std::int64_t>(
        std::clamp<Int128>(limit, -Constraints::kNoLimit, Constraints::kNoLimit));
  };
  view_.end_row(narrowed(lower), narrowed(upper), is_soft ? 1 : 0);
}

void Rows::finish(const Sparse<std::uint8_t>& products, std::size_t bits) {
  view_.products = products;
  view_.finish(bits);
  if (wide_.empty()) return;
  std::vector<Int128> by_column(wide_.size());
  std::vector<std::uint32_t> next = view_.columns.offsets;
  for (std::size_t k = 0; k < wide_.size(); ++k)
    by_column[next[view_.rows.indices[k]]++] = wide_[k];
  wide_ = std::move(by_column);
}

std::vector<Int128> Rows::sums(const Bits& ones) const {
  std::vector<Int128> found = large_vector<Int128>(size());
  if (wide_.empty()) {
    for (Index row = 0; row < size(); ++row) found[row] = view_.sum(row, ones);
    return found;
  }
  for (Index column = 0; column < ones.size(); ++column) {
    if (ones[column]) for_column(column, [&](Index row, Int128 count) { found[row] += count; });
  }
  return found;
}

Decimal Rows::exactly(Index row, Int128 sum, const Bits& ones) const {
  Decimal total = counted_[row].unit.exactly(sum);
  if (counted_[row].doubt == 0) return total;
  for (const auto& rest : remainders_.at(row).columns) total += ones[rest.first] ? rest.second : 0;
  return total;
}

Decimal Rows::exact_excess(Index row, Int128 sum, const Bits& ones) const {
  const Counted& own = counted_[row];
  if (std::max(own.lower - sum, sum - own.upper) <= own.allowance - own.doubt) return 0;
  const Decimal total = exactly(row, sum, ones);
  const Decimal below = own.unit.exactly(own.lower) - total;
  const Decimal above = total - own.unit.exactly(own.upper);
  if (own.doubt == 0) return std::max(below, above);
  const Remainders& rest = remainders_.at(row);
  const Decimal outside = std::max(below + rest.lower, above - rest.upper);
  return outside > rest.allowance ? outside : 0;
}

Decimal Rows::exact_sum(Index row, Int128 sum, const Bits& ones) const {
  return constants_[row] + exactly(row, sum, ones);
}

}  // namespace bitclimb::model
