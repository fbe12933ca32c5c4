#include <bitclimb/enumeration.hpp>

#include "problem/reach.hpp"

namespace bitclimb {

Enumeration::Enumeration(std::size_t size, const Constraints* rows) : rows_(rows), x_(size) {
  for (Index row = 0; rows != nullptr && row < rows->rows.size(); ++row) {
    const Reach reach = reach_of(rows->rows[row]);
    least_.push_back(reach.least);
    most_.push_back(reach.most);
    must_turn_back_ |= reach.least > rows->upper[row] || reach.most < rows->lower[row];
  }
}

bool Enumeration::narrow(Index bit, std::int64_t sign) {
  if (rows_ == nullptr) return true;
  bool can_hold = true;
  for (const auto [row, weight] : rows_->columns[bit]) {
    if (x_[bit] == (weight > 0)) {
      least_[row] += sign * std::abs(weight);
    } else {
      most_[row] -= sign * std::abs(weight);
    }
    can_hold &= least_[row] <= rows_->upper[row] && most_[row] >= rows_->lower[row];
  }
  return can_hold;
}

Enumeration::Step Enumeration::step() {
  if (must_turn_back_) {
    if (depth_ == 0) return Step::ended;
    const auto bit = static_cast<Index>(--depth_);
    narrow(bit, -1);
    x_.flip(bit);
    if (!x_[bit]) return Step::searching;
  }
  must_turn_back_ = !narrow(static_cast<Index>(depth_++), 1);
  if (must_turn_back_ || depth_ < x_.size()) return Step::searching;
  must_turn_back_ = true;
  return Step::found;
}

std::optional<std::uint64_t> Enumeration::count(std::size_t size, const Constraints* rows) {
  // For one row with all the bits in it.
  constexpr std::size_t kMostSteps = 2'000'000;
  constexpr std::size_t kMostFreeBits = 63;
  if (rows == nullptr) {
    return size <= kMostFreeBits ? std::optional(std::uint64_t{1} << size) : std::nullopt;
  }
  Enumeration all(size, rows);
  std::uint64_t found = 0;
  for (std::size_t left = kMostSteps / (1 + rows->rows.entries() / size); left > 0; --left) {
    const Step step = all.step();
    if (step == Step::ended) return found;
    found += step == Step::found ? 1 : 0;
  }
  return std::nullopt;
}

}  // namespace bitclimb
