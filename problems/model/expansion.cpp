#include "expansion.hpp"

#include <algorithm>

namespace bitclimb::model {

Sum& Expansion::of(Index row) {
  is_objective_ = row == kObjective;
  sum_.constant = is_objective_ ? tableau_.constant : 0;
  sum_.columns.clear();
  sum_.pairs.clear();
  constexpr std::uint8_t kPlain = 1;
  for (const auto [variable, coefficient] : tableau_.linear[row]) {
    if (const Variables::Code code = variables_[variable]; code.is_binary()) {
      sum_.columns.push_back({code.first_bit, coefficient});
    } else {
      add_factors({{&variable, 1}, {&kPlain, 1}}, coefficient);
    }
  }
  for (const auto [product, coefficient] : tableau_.nonlinear[row]) {
    add_factors(tableau_.factors[product], coefficient);
  }
  merge_entries(sum_.columns, tableau_);
  return sum_;
}

Number Expansion::times(Number coefficient, const Decimal& factor) {
  return tableau_.keep(tableau_.numbers[coefficient] * factor);
}

/// Multiplies the factors into `literals_`, which it leaves as they were.
// NOLINTNEXTLINE(misc-no-recursion): a product has two factors at most that are not binary
void Expansion::add_factors(Sparse<std::uint8_t>::Line factors, Number coefficient) {
  const std::size_t before = literals_.size();
  std::size_t k = 0;
  for (; k < factors.size() && variables_[factors.indices[k]].is_binary(); ++k) {
    literals_ +=
        static_cast<char32_t>(2 * variables_[factors.indices[k]].first_bit + factors.values[k]);
  }
  if (k == factors.size()) {
    add_literals(coefficient);
  } else {
    const Index variable = factors.indices[k];
    const Variables::Code code = variables_[variable];
    const Sparse<std::uint8_t>::Line rest{factors.indices.subspan(k + 1),
                                          factors.values.subspan(k + 1)};
    if (code.lower != kZero) add_factors(rest, times(coefficient, variables_.lower(variable)));
    for (Index bit = 0; bit < code.bits(); ++bit) {
      literals_ += static_cast<char32_t>(2 * (code.first_bit + bit) + 1);
      add_factors(rest, times(coefficient, variables_.step(variable) * code.weight(bit)));
      literals_.pop_back();
    }
  }
  literals_.resize(before);
}

void Expansion::add_literals(Number coefficient) {
  if (++written_ > kMaxEntries) {
    throw InputError("written in bits, it is past the limit of {} terms", kMaxEntries);
  }
  sorted_ = literals_;
  std::ranges::sort(sorted_);
  sorted_.erase(std::unique(sorted_.begin(), sorted_.end()), sorted_.end());
  const auto share_a_bit = [](char32_t a, char32_t b) { return a / 2 == b / 2; };
  if (std::ranges::adjacent_find(sorted_, share_a_bit) != sorted_.end()) return;

  if (sorted_.size() == 2 && is_objective_) return add_pair(coefficient);
  if (sorted_.size() < 2) {
    const bool is_plain = !sorted_.empty() && sorted_[0] % 2 == 1;
    if (!is_plain) sum_.constant += tableau_.numbers[coefficient];
    if (sorted_.empty()) return;
    sum_.columns.push_back({sorted_[0] / 2, is_plain ? coefficient : times(coefficient, -1)});
    return;
  }
  const auto column = static_cast<Index>(variables_.bits() + products_.size());
  const auto found = product_columns_.try_emplace(sorted_, column);
  if (found.second) {
    for (const char32_t literal : sorted_) products_.add(literal / 2, literal % 2);
    products_.end_line();
  }
  sum_.columns.push_back({found.first->second, coefficient});
}

/// Multiplies out the complements.
void Expansion::add_pair(Number coefficient) {
  const Index first = sorted_[0] / 2;
  const Index second = sorted_[1] / 2;
  const bool first_is_plain = sorted_[0] % 2 == 1;
  const bool second_is_plain = sorted_[1] % 2 == 1;
  const Number negated = first_is_plain && second_is_plain ? kZero : times(coefficient, -1);
  sum_.pairs.push_back({first, second, first_is_plain == second_is_plain ? coefficient : negated});
  if (!first_is_plain) sum_.columns.push_back({second, second_is_plain ? coefficient : negated});
  if (!second_is_plain) sum_.columns.push_back({first, first_is_plain ? coefficient : negated});
  if (!first_is_plain && !second_is_plain) sum_.constant += tableau_.numbers[coefficient];
}

}  // namespace bitclimb::model
