#pragma once

#include <bitclimb/assertion.hpp>
#include <bitclimb/constraints.hpp>
#include <bitclimb/parameters.hpp>

namespace bitclimb {

/// Those of the problem that a component is being made for. It rejects one that has none.
const Constraints& constraints_for(const Parameters& parameters);

/// Follows the rows of one solution as its bits flip. To it, a row that is soft or has a product
/// always holds.
class RowState {
 public:
  /// A bit of a row, and its entry in Constraints::columns.
  struct Slot {
    Index bit;
    std::uint32_t entry;
  };

  /// The constraints must outlive it.
  RowState(const Constraints& constraints, Bits x);

  const Constraints& constraints() const { return constraints_; }
  const Bits& bits() const { return x_; }
  /// In no particular order.
  std::span<const Index> broken() const { return broken_; }

  std::int64_t sum(Index row) const { return rows_[row].sum; }
  /// How far the row is, or with that sum would be, from holding.
  std::int64_t excess(Index row) const { return excess(row, sum(row)); }
  std::int64_t excess(Index row, std::int64_t at) const {
    return std::max({rows_[row].lower - at, at - rows_[row].upper, std::int64_t{0}});
  }
  /// One over the mean size of the row's coefficients, which makes excesses comparable.
  double scale(Index row) const { return rows_[row].scale; }

  /// The bits whose flips would lower the row's sum.
  std::span<const Slot> lowering(Index row) const {
    return {slots_.data() + rows_[row].begin, slots_.data() + rows_[row].split};
  }
  std::span<const Slot> raising(Index row) const {
    return {slots_.data() + rows_[row].split, slots_.data() + rows_[row].end};
  }
  /// Whichever of those leads towards the row's limits from a sum that is outside them.
  std::span<const Slot> repairing(Index row, std::int64_t at) const {
    return at < rows_[row].lower ? raising(row) : lowering(row);
  }

  /// Calls `visit(row, step)` for each row of the bit, once the row's sum has moved by `step`.
  template <class Visit>
  void flip(Index bit, Visit visit) {
    const Sparse<std::int64_t>& columns = constraints_.columns;
    const std::int64_t sign = x_[bit] ? -1 : 1;
    x_.flip(bit);
    for (std::uint32_t entry = columns.offsets[bit]; entry < columns.offsets[bit + 1]; ++entry) {
      const Index index = columns.indices[entry];
      const std::int64_t step = sign * columns.values[entry];
      Row& row = rows_[index];
      const std::uint32_t border = step > 0 ? row.split++ : --row.split;
      const Slot other = slots_[border];
      slots_[slot_of_[other.entry] = slot_of_[entry]] = other;
      slots_[slot_of_[entry] = border] = {bit, entry};
      row.sum += step;
      if (row.holds() == row.is_listed()) update_broken(index);
      visit(index, step);
    }
    BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
  }
  void flip(Index bit) {
    flip(bit, [](Index /*row*/, std::int64_t /*step*/) {});
  }
  /// Takes time for the bits that differ.
  void move_to(const Bits& x);

 private:
  struct Row {
    static constexpr std::uint32_t kUnlisted = ~std::uint32_t{0};

    std::int64_t sum = 0;
    std::int64_t lower = -Constraints::kNoLimit;
    std::int64_t upper = Constraints::kNoLimit;
    double scale = 1;
    /// Its slots. Those before `split` lower its sum.
    std::uint32_t begin = 0;
    std::uint32_t split = 0;
    std::uint32_t end = 0;
    /// In `broken_`.
    std::uint32_t place = kUnlisted;

    bool holds() const { return sum >= lower && sum <= upper; }
    bool is_listed() const { return place != kUnlisted; }
  };

  bool is_consistent() const;
  /// Lists a row that is not listed, and the reverse.
  void update_broken(Index index) {
    Row& row = rows_[index];
    if (row.is_listed()) {
      rows_[broken_[row.place] = broken_.back()].place = row.place;
      broken_.pop_back();
      row.place = Row::kUnlisted;
    } else {
      row.place = static_cast<std::uint32_t>(broken_.size());
      broken_.push_back(index);
    }
  }

  const Constraints& constraints_;
  Bits x_;
  std::vector<Row> rows_;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> slot_of_;
  std::vector<Index> broken_;
  std::vector<Index> differences_;
  Audit audit_;
};

}  // namespace bitclimb
