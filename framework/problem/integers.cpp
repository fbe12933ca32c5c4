#include <bit>
#include <bitclimb/constraints.hpp>

#include "problem/reach.hpp"

namespace bitclimb {
namespace {

/// A bit's column and cost, as a multiple of a shape whose coefficients have no common divisor.
struct Multiple {
  std::uint64_t shape_hash;
  std::int64_t times;
  Index bit;

  auto operator<=>(const Multiple&) const = default;
};

Multiple multiple_of(Index bit, const Constraints& constraints, const Costs& costs) {
  const Sparse<std::int64_t>::Line column = constraints.columns[bit];
  const std::int64_t times = common_divisor(column.values);
  const double unit_cost = costs.linear[bit] / static_cast<double>(times) + 0.0;
  std::uint64_t hash = mixed_in(0, std::bit_cast<std::uint64_t>(unit_cost));
  for (const auto [row, coefficient] : column) {
    const std::int64_t unit = times == 1 ? coefficient : coefficient / times;
    hash = mixed_in(mixed_in(hash, row), static_cast<std::uint64_t>(unit));
  }
  return {hash, times, bit};
}

/// Nearly all shapes occur once, and finding those is far quicker than sorting them.
void drop_most_loners(std::vector<Multiple>& multiples) {
  Bits once(std::bit_ceil(8 * multiples.size() + 1));
  Bits twice = once;
  const auto place_of = [&](const Multiple& own) { return own.shape_hash & (once.size() - 1); };
  for (const Multiple& own : multiples)
    (once[place_of(own)] ? twice : once).set(place_of(own), true);
  std::erase_if(multiples, [&](const Multiple& own) { return !twice[place_of(own)]; });
}

bool is_multiple(const Multiple& of, const Multiple& base, const Constraints& constraints,
                 const Costs& costs) {
  const Sparse<std::int64_t>::Line ours = constraints.columns[of.bit];
  const Sparse<std::int64_t>::Line theirs = constraints.columns[base.bit];
  const std::int64_t weight = of.times / base.times;
  return of.times % base.times == 0 &&
         costs.linear[of.bit] == static_cast<double>(weight) * costs.linear[base.bit] &&
         std::ranges::equal(ours.indices, theirs.indices) &&
         std::ranges::equal(ours.values, theirs.values, [&](std::int64_t a, std::int64_t b) {
           return a / of.times == b / base.times;
         });
}

}  // namespace

std::int64_t IntegerBits::most() const { return std::reduce(weights.begin(), weights.end()); }

std::int64_t IntegerBits::value(const Bits& x) const {
  std::int64_t total = 0;
  for (std::size_t k = 0; k < bits.size(); ++k) total += x[bits[k]] ? weights[k] : 0;
  return total;
}

void IntegerBits::assign(Bits& x, std::int64_t value) const {
  for (std::size_t k = bits.size(); k-- > 0;) {
    x.set(bits[k], weights[k] <= value);
    if (weights[k] <= value) value -= weights[k];
  }
}

std::vector<IntegerBits> find_integers(const Constraints& constraints, const Costs& costs) {
  Bits is_factor(constraints.bits());
  for (const Index bit : constraints.products.indices) is_factor.set(bit, true);
  std::vector<Multiple> multiples;
  reserve_large(multiples, constraints.bits());
  for (Index bit = 0; bit < constraints.bits(); ++bit) {
    if (is_factor[bit] || !costs.pairs_at(bit).empty() || constraints.columns[bit].empty())
      continue;
    multiples.push_back(multiple_of(bit, constraints, costs));
  }
  drop_most_loners(multiples);
  std::ranges::sort(multiples);

  std::vector<IntegerBits> integers;
  for (std::size_t first = 0, next = 1; first < multiples.size(); first = next++) {
    const Multiple& base = multiples[first];
    for (std::int64_t most = 1; next < multiples.size(); ++next) {
      const Multiple& other = multiples[next];
      if (other.shape_hash != base.shape_hash || other.times / base.times > most + 1 ||
          !is_multiple(other, base, constraints, costs)) {
        break;
      }
      if (next == first + 1) integers.push_back({{base.bit}, {1}});
      integers.back().bits.push_back(other.bit);
      most += integers.back().weights.emplace_back(other.times / base.times);
    }
  }
  return integers;
}

}  // namespace bitclimb
