#include <bitclimb/row_state.hpp>

#include "problem/reach.hpp"

namespace bitclimb {

const Constraints& constraints_for(const Parameters& parameters) {
  return parameters.view<Constraints>(
      "a problem with linear constraints, such as a model, a knapsack or a QUBO with penalties");
}

RowState::RowState(const Constraints& constraints, Bits x)
    : constraints_(constraints),
      x_(std::move(x)),
      rows_(large_vector<Row>(constraints.rows.size())) {
  for (Index index = 0; index < rows_.size(); ++index) {
    const Sparse<std::int64_t>::Line line = constraints.rows[index];
    Row& row = rows_[index];
    row.begin = row.split = constraints.rows.offsets[index];
    row.end = constraints.rows.offsets[index + 1];
    if (!constraints.is_hard(index) || (!line.empty() && line.indices.back() >= x_.size()))
      continue;
    row.lower = constraints.lower[index];
    row.upper = constraints.upper[index];
    if (const Reach reach = reach_of(line); !line.empty()) {
      row.scale = static_cast<double>(line.size()) / static_cast<double>(reach.most - reach.least);
    }
  }

  constexpr std::size_t kAhead = 16;
  // Lowering bits fill a row's slots from the front, and raising ones from the back.
  const Sparse<std::int64_t>& columns = constraints.columns;
  reserve_large(slots_, columns.entries());
  reserve_large(slot_of_, columns.entries());
  slots_.resize(columns.entries());
  for (Index column = 0; column < columns.size(); ++column) {
    const bool is_one = column < x_.size() && x_[column];
    for (const auto [index, coefficient] : columns[column]) {
      // On a large model, it would otherwise wait for each row and each slot in turn.
      if (const std::size_t entry = slot_of_.size(); entry + 2 * kAhead < columns.entries()) {
        __builtin_prefetch(&rows_[columns.indices[entry + 2 * kAhead]]);
        __builtin_prefetch(slots_.data() + rows_[columns.indices[entry + kAhead]].split, 1);
      }
      Row& row = rows_[index];
      const std::uint32_t slot = is_one == (coefficient > 0) ? row.split++ : --row.end;
      slots_[slot] = {column, static_cast<std::uint32_t>(slot_of_.size())};
      slot_of_.push_back(slot);
      row.sum += is_one ? coefficient : 0;
    }
  }
  for (Index index = 0; index < rows_.size(); ++index) {
    rows_[index].end = constraints.rows.offsets[index + 1];
    if (!rows_[index].holds()) update_broken(index);
  }
}

bool RowState::is_consistent() const {
  for (Index index = 0; index < rows_.size(); ++index) {
    const Row& row = rows_[index];
    std::int64_t sum = 0;
    for (std::uint32_t place = row.begin; place < row.end; ++place) {
      const Slot slot = slots_[place];
      const std::int64_t coefficient = constraints_.columns.values[slot.entry];
      const bool is_one = slot.bit < x_.size() && x_[slot.bit];
      if (slot_of_[slot.entry] != place || (is_one == (coefficient > 0)) != (place < row.split))
        return false;
      sum += is_one ? coefficient : 0;
    }
    if (sum != row.sum || row.holds() == row.is_listed() ||
        (row.is_listed() && broken_[row.place] != index))
      return false;
  }
  return true;
}

void RowState::move_to(const Bits& x) {
  find_differences(x_, x, differences_);
  for (const Index bit : differences_) flip(bit);
}

}  // namespace bitclimb
