#include "toolkit/plain_rows.hpp"

#include <bit>

#include "problem/reach.hpp"

namespace bitclimb {

PlainRows::PlainRows(std::size_t rows, std::size_t entries)
    : table_(large_vector<Index>(std::bit_ceil(2 * rows + 1))) {
  rows_.reserve(entries);
}

bool PlainRows::end_row(std::int64_t lower, std::int64_t upper) {
  lower_ = lower;
  upper_ = upper;
  if (values_.front() < 0) {
    for (std::int64_t& value : values_) value = -value;
    lower_ = -upper;
    upper_ = -lower;
  }
  saturate();
  divide();
  const Index row = find_or_store();
  lowers_[row] = std::max(lowers_[row], lower_);
  uppers_[row] = std::min(uppers_[row], upper_);
  bits_.clear();
  values_.clear();
  return lowers_[row] <= uppers_[row];
}

/// In a row with one limit, no coefficient need be larger than it takes to meet that alone.
void PlainRows::saturate() {
  const bool has_lower = lower_ != -Constraints::kNoLimit;
  if (has_lower && upper_ != Constraints::kNoLimit) return;
  const Reach reach = reach_of({bits_, values_});
  const std::int64_t needed = has_lower ? lower_ - reach.least : reach.most - upper_;
  for (std::int64_t& value : values_) value = std::clamp(value, -needed, needed);
  if (const Reach smaller = reach_of({bits_, values_}); has_lower) {
    lower_ = smaller.least + needed;
  } else {
    upper_ = smaller.most - needed;
  }
}

void PlainRows::divide() {
  const std::int64_t divisor = common_divisor(values_);
  if (divisor == 1) return;
  for (std::int64_t& value : values_) value /= divisor;
  if (lower_ != -Constraints::kNoLimit) lower_ = divide_up(lower_, divisor);
  if (upper_ != Constraints::kNoLimit) upper_ = divide_down(upper_, divisor);
}

Index PlainRows::find_or_store() {
  std::uint64_t hash = 0;
  for (std::size_t k = 0; k < bits_.size(); ++k) {
    hash += mixed_in(std::uint64_t{bits_[k]} << 32, static_cast<std::uint64_t>(values_[k]));
  }
  std::size_t at = mixed_in(hash, 0) & (table_.size() - 1);
  for (; table_[at] != 0; at = (at + 1) & (table_.size() - 1)) {
    const Sparse<std::int64_t>::Line other = rows_[table_[at] - 1];
    if (std::ranges::equal(other.indices, bits_) && std::ranges::equal(other.values, values_)) {
      return table_[at] - 1;
    }
  }
  rows_.indices.insert(rows_.indices.end(), bits_.begin(), bits_.end());
  rows_.values.insert(rows_.values.end(), values_.begin(), values_.end());
  rows_.end_line();
  lowers_.push_back(lower_);
  uppers_.push_back(upper_);
  table_[at] = static_cast<Index>(rows_.size());
  return table_[at] - 1;
}

Constraints PlainRows::take(std::size_t bits) && {
  const Sparse<std::int64_t> rows = std::move(rows_);
  Constraints constraints;
  constraints.rows.reserve(rows.entries());
  for (Index row = 0; row < rows.size(); ++row) {
    for (const auto [bit, coefficient] : rows[row]) constraints.rows.add(bit, coefficient);
    constraints.end_row(lowers_[row], uppers_[row]);
  }
  constraints.finish(bits);
  return constraints;
}

}  // namespace bitclimb
