#include "toolkit/propagation.hpp"

namespace bitclimb {

Propagation::Propagation(const Constraints& constraints, const Costs& costs,
                         std::vector<Fixing> fixings)
    : constraints_(constraints),
      costs_(costs),
      fixings_(std::move(fixings)),
      reaches_(large_vector<Reach>(constraints.rows.size())),
      largest_(large_vector<std::int64_t>(constraints.rows.size())),
      waiting_(constraints.rows.size()),
      is_waiting_(constraints.rows.size()) {
  // Where bits are fixed, most are at 0 and need not be read. Where none is, rows are read in
  // order.
  for (Index row = 0; fixings_.empty() && row < reaches_.size(); ++row) {
    for (const std::int64_t coefficient : constraints.rows[row].values) {
      reaches_[row].add(coefficient);
      largest_[row] = std::max(largest_[row], std::abs(coefficient));
    }
  }
  for (Index bit = 0; bit < fixings_.size(); ++bit) {
    if (fixings_[bit] == Fixing::zero) continue;
    for (const auto [row, coefficient] : constraints.columns[bit]) {
      if (fixings_[bit] == Fixing::one) {
        reaches_[row].least += coefficient;
        reaches_[row].most += coefficient;
      } else {
        reaches_[row].add(coefficient);
        largest_[row] = std::max(largest_[row], std::abs(coefficient));
      }
    }
  }
  fixings_.resize(constraints.bits(), Fixing::open);
  std::iota(waiting_.begin(), waiting_.end(), 0);
  is_waiting_.flip(waiting_);
}

bool Propagation::run(const Reduction::Poll& poll) {
  // Each round reads the whole program, and later ones fix little.
  constexpr int kMostRounds = 4;
  for (int round = 1;; ++round) {
    poll();
    if (!force(poll)) return false;
    if (round == kMostRounds || !fix_unopposed(poll)) return true;
  }
}

void Propagation::fix(Index bit, bool value) {
  fixings_[bit] = fixing_at(value);
  for (const auto [row, coefficient] : constraints_.columns[bit]) {
    if (value == (coefficient > 0)) {
      reaches_[row].least += std::abs(coefficient);
    } else {
      reaches_[row].most -= std::abs(coefficient);
    }
    if (is_waiting_[row]) continue;
    is_waiting_.flip(row);
    waiting_.push_back(row);
  }
}

bool Propagation::force(const Reduction::Poll& poll) {
  for (std::size_t read = 0; !waiting_.empty(); ++read) {
    poll_at(read, poll);
    const Index row = waiting_.back();
    waiting_.pop_back();
    is_waiting_.flip(row);
    const std::int64_t rise = constraints_.upper[row] - reaches_[row].least;
    const std::int64_t fall = reaches_[row].most - constraints_.lower[row];
    if (rise < 0 || fall < 0) return false;
    if (largest_[row] <= std::min(rise, fall)) continue;
    largest_[row] = 0;
    for (const auto [bit, coefficient] : constraints_.rows[row]) {
      if (fixings_[bit] != Fixing::open) continue;
      const std::int64_t size = std::abs(coefficient);
      if (size > rise || size > fall) {
        fix(bit, (size > rise) == (coefficient < 0));
      } else {
        largest_[row] = std::max(largest_[row], size);
      }
    }
  }
  return true;
}

bool Propagation::fix_unopposed(const Reduction::Poll& poll) {
  bool has_fixed = false;
  for (Index bit = 0; bit < fixings_.size(); ++bit) {
    poll_at(bit, poll);
    if (fixings_[bit] != Fixing::open || !costs_.pairs_at(bit).empty()) continue;
    bool may_be_zero = costs_.linear[bit] >= 0;
    bool may_be_one = costs_.linear[bit] <= 0;
    for (const auto [row, coefficient] : constraints_.columns[bit]) {
      if (needs_lower(row)) (coefficient > 0 ? may_be_zero : may_be_one) = false;
      if (needs_upper(row)) (coefficient > 0 ? may_be_one : may_be_zero) = false;
      if (!may_be_zero && !may_be_one) break;
    }
    if (!may_be_zero && !may_be_one) continue;
    fix(bit, !may_be_zero);
    has_fixed = true;
  }
  return has_fixed;
}

}  // namespace bitclimb
