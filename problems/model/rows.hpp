#pragma once

#include <bitclimb/constraints.hpp>

#include "expansion.hpp"
#include "fractions.hpp"

namespace bitclimb::model {

/// A model's rows, each in whole numbers of a unit of its own, with every digit. They are numbered
/// as in the view, which is without the objective.
class Rows {
 public:
  /// Of the tableau's rows, with the soft ones' costs still at 1.
  Rows(Tableau& tableau, Expansion& expansion);
  /// Once the objective has added its products.
  void finish(const Sparse<std::uint8_t>& products, std::size_t bits);

  std::size_t size() const { return counted_.size(); }
  Constraints& view() { return view_; }
  const Constraints& view() const { return view_; }

  /// Calls `visit(row, count)` for each row that has the column.
  template <class Visit>
  void for_column(Index column, Visit visit) const {
    const Sparse<std::int64_t>& columns = view_.columns;
    for (std::uint32_t k = columns.offsets[column]; k < columns.offsets[column + 1]; ++k) {
      visit(columns.indices[k], wide_.empty() ? Int128{columns.values[k]} : wide_[k]);
    }
  }
  /// Of each row, in its unit. This and the rest take a value for every column.
  std::vector<Int128> sums(const Bits& ones) const;

  /// How far the row is from its limits, when that is its entry in sums(). It is 0 if, and only if,
  /// the row is satisfied within its allowance.
  double excess(Index row, Int128 sum, const Bits& ones) const {
    const Counted& own = counted_[row];
    const Int128 outside = std::max(own.lower - sum, sum - own.upper);
    if (outside <= own.allowance - own.doubt) return 0;
    if (outside > own.allowance + own.doubt) return roughly(outside) * own.unit.size();
    const Decimal exact = exact_excess(row, sum, ones);
    return exact > 0 ? std::max(exact.rounded(), std::numeric_limits<double>::min()) : 0;
  }
  Decimal exact_excess(Index row, Int128 sum, const Bits& ones) const;
  /// Of the row's terms as they were stated.
  Decimal exact_sum(Index row, Int128 sum, const Bits& ones) const;

  /// Whether the tolerance may change which solutions satisfy some row.
  bool use_tolerance() const { return use_tolerance_; }
  /// Of any row.
  double finest_unit() const { return finest_unit_; }
  /// Of all rows together.
  double most_excess() const { return most_excess_; }

 private:
  /// Past any sum, and yet safe to subtract one from.
  static constexpr Int128 kFar = Int128{1} << 124;

  struct Counted {
    Int128 lower = -kFar;
    Int128 upper = kFar;
    /// The whole units by which the sum may pass a limit.
    Int128 allowance = 0;
    Unit unit;
    /// By how many units the counts may be off.
    std::uint32_t doubt = 0;
  };
  /// What the counts of a row leave out.
  struct Remainders {
    std::vector<std::pair<Index, Decimal>> columns;
    Decimal lower;
    Decimal upper;
    Decimal allowance;
  };

  void add(const Sum& sum, const Tableau& tableau, Index row);
  /// `simpler` says the same as the counts, if it is there.
  void add_to_view(const Sum& sum, std::vector<Int128> counts, std::optional<IntegerRow> simpler,
                   bool is_soft);
  /// The sum without the row's constant.
  Decimal exactly(Index row, Int128 sum, const Bits& ones) const;

  Constraints view_;
  /// The true counts for each entry of the view, if that has other numbers.
  std::vector<Int128> wide_;
  std::vector<Counted> counted_;
  Numbers constants_;
  std::map<Index, Remainders> remainders_;
  double finest_unit_ = 1;
  double most_excess_ = 0;
  bool use_tolerance_ = false;
};

}  // namespace bitclimb::model
