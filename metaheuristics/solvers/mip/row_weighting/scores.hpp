#pragma once

#include <bitclimb/index_set.hpp>
#include <bitclimb/row_state.hpp>
#include <bitclimb/toolkit/local_fields.hpp>

namespace bitclimb::weighting {

/// A solution with a weight on each row, and what each flip would do to the cost and to the
/// weighted sum of the rows' excesses. The members that change those call `notice(bit)` for each
/// bit that may have become more attractive.
class Scores {
 public:
  Scores(const BinaryProgram& program, const Bits& x);

  const RowState& state() const { return state_; }
  const Bits& bits() const { return state_.bits(); }
  double cost() const { return fields_.cost(); }
  /// By how much a flip would lower the weighted excess, and the cost.
  double relief(Index bit) const { return reliefs_[bit]; }
  double saving(Index bit) const { return -fields_.delta(bit); }
  /// The bits whose savings are above 0.
  std::span<const Index> savers() const { return savers_.items(); }
  /// The flip at which the bit last changed, from 1.
  std::uint64_t flipped_at(Index bit) const { return flipped_at_[bit]; }
  std::uint64_t flips() const { return flips_; }

  template <class Notice>
  void flip(Index bit, Notice notice) {
    const double relief = reliefs_[bit];
    state_.flip(bit, [&](Index row, std::int64_t step) {
      shift(row, state_.sum(row) - step, -1, notice);
      shift(row, state_.sum(row) - step, 1, notice);
    });
    reliefs_[bit] = -relief;
    fields_.flip(bit, [&](Index other) {
      savers_.set(other, saving(other) > 0);
      notice(other);
    });
    savers_.set(bit, saving(bit) > 0);
    flipped_at_[bit] = ++flips_;
    work_ += 4 * program_.constraints.columns[bit].size() + program_.costs.pairs_at(bit).size() + 8;
    BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
  }

  /// Adds 1 to the weight of a row that is broken, on the side at which it is.
  template <class Notice>
  void add_weight(Index row, Notice notice) {
    const std::int64_t sum = state_.sum(row);
    const double added = state_.scale(row);
    const Weights more = sum < rows_[row].lower ? Weights{added, 0} : Weights{0, added};
    rows_[row].weights.below += more.below;
    rows_[row].weights.above += more.above;
    for (const std::int64_t way : {-1, 1}) {
      add_to_side(
          row, way, [&](std::int64_t step) { return relief_at(rows_[row], more, sum, step); },
          notice);
    }
  }
  /// Flips its way there, with the weights as they are.
  void move_to(const Bits& x);
  /// To 1.
  void reset_weights();

  /// The scores that have been changed or read since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }
  void add_work(std::uint64_t work) { work_ += work; }

 private:
  /// Of being below a row's limits, and above them, times its scale. Their difference acts as the
  /// row's dual.
  struct Weights {
    double below;
    double above;
  };
  struct Row {
    Weights weights;
    std::int64_t lower;
    std::int64_t upper;
    /// Of its coefficients, in size.
    std::int64_t largest;
    bool is_uniform;
  };

  /// From scratch.
  void compute_reliefs(std::vector<double>& reliefs) const;
  bool is_consistent() const;

  static double relief_at(const Row& row, Weights weights, std::int64_t sum, std::int64_t step) {
    const auto shrinking = [](std::int64_t before, std::int64_t after) {
      return static_cast<double>(std::max<std::int64_t>(before, 0) -
                                 std::max<std::int64_t>(after, 0));
    };
    return weights.below * shrinking(row.lower - sum, row.lower - (sum + step)) +
           weights.above * shrinking(sum - row.upper, (sum + step) - row.upper);
  }

  /// For the bits that would move the row that way, now that its sum has changed from `before`.
  template <class Notice>
  void shift(Index row, std::int64_t before, std::int64_t way, Notice notice) {
    const Row& own = rows_[row];
    const std::int64_t sum = state_.sum(row);
    const auto stays_within = [&](std::int64_t from) {
      const std::int64_t to = from + way * own.largest;
      return std::min(from, to) >= own.lower && std::max(from, to) <= own.upper;
    };
    if (stays_within(before) && stays_within(sum)) return;
    add_to_side(
        row, way,
        [&](std::int64_t step) {
          return relief_at(own, own.weights, sum, step) - relief_at(own, own.weights, before, step);
        },
        notice);
  }

  template <class Change, class Notice>
  void add_to_side(Index row, std::int64_t way, Change change, Notice notice) {
    const auto slots = way < 0 ? state_.lowering(row) : state_.raising(row);
    if (rows_[row].is_uniform) {
      const double amount = change(way * rows_[row].largest);
      if (amount == 0) return;
      for (const RowState::Slot& slot : slots) reliefs_[slot.bit] += amount;
      if (amount > 0) {
        for (const RowState::Slot& slot : slots) notice(slot.bit);
      }
      work_ += slots.size();
      return;
    }
    const std::int64_t* const values = program_.constraints.columns.values.data();
    for (const RowState::Slot& slot : slots) {
      const double amount = change(way * std::abs(values[slot.entry]));
      reliefs_[slot.bit] += amount;
      if (amount > 0) notice(slot.bit);
    }
    work_ += 2 * slots.size();
  }

  const BinaryProgram& program_;
  RowState state_;
  std::vector<Row> rows_;
  std::vector<double> reliefs_;
  LocalFields<> fields_;
  IndexSet savers_;
  std::vector<std::uint64_t> flipped_at_;
  std::uint64_t flips_ = 0;
  std::uint64_t work_ = 0;
  Audit audit_;
};

}  // namespace bitclimb::weighting
