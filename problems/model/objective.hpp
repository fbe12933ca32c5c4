#pragma once

#include <bitclimb/views.hpp>

#include "rows.hpp"

namespace bitclimb::model {

/// A model's objective in whole numbers of one unit, with every digit, and as views.
class Objective {
 public:
  /// Finishes the rows, and puts the soft ones' costs into their view.
  Objective(Tableau& tableau, Expansion& expansion, std::size_t bits, Rows& rows);

  const Unit& unit() const { return counts_.unit; }
  Int128 constant() const { return counts_.counts.back(); }
  Int128 of_column(Index column) const { return counts_.counts[column]; }
  /// Of a soft row that is broken.
  Int128 of_row(Index row) const { return counts_.counts[first_row_ + row]; }
  Int128 of_pair(Index first, Index second) const;
  bool has_pairs() const { return pairs_.entries() > 0; }
  /// Calls `visit(other, count)` for each pair that has the bit.
  template <class Visit>
  void for_pairs(Index bit, Visit visit) const {
    if (bit >= pairs_.size()) return;
    for (const auto [other, place] : pairs_[bit]) visit(other, counts_.counts[place]);
  }

  /// Without the soft rows. It takes a value for every column.
  Int128 count(const Bits& ones) const;
  Decimal exactly(const Bits& ones, std::span<const Index> broken_soft_rows) const;
  /// The value if every term could be at its best, where a double tells that from any other.
  std::optional<double> bound(Sense sense) const;
  /// No two values are further apart.
  double spread() const { return spread_; }

  const Magnitudes& magnitudes() const { return magnitudes_; }
  const Costs& costs() const { return costs_; }
  /// The costs in another form, for a model that has no rows and no longer products.
  QuadraticForm quadratic_form() const;

 private:
  void make_costs(Numbers numbers, const Tableau& tableau, Constraints& constraints);

  /// For each column, each pair, each row if any is soft, and the constant.
  Counts counts_;
  std::size_t first_row_ = 0;
  /// At either bit, with its place in the counts.
  Sparse<std::uint32_t> pairs_;
  double spread_ = 0;
  Magnitudes magnitudes_;
  Costs costs_;
};

}  // namespace bitclimb::model
