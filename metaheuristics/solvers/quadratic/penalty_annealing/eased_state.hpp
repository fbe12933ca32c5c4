#pragma once

#include <algorithm>
#include <bitclimb/toolkit/local_fields.hpp>

#include "layout.hpp"

namespace bitclimb::easing {

/// A solution of a Layout, with its true cost, and with a penalty on either side of each row that
/// is only as heavy as it need be.
class EasedState {
 public:
  /// With no option chosen, not even in the groups. A miss of one step first costs `fine`.
  EasedState(const Layout& layout, double fine, const Poll& poll);

  const Bits& options() const { return objective_.bits(); }
  /// With the QUBO's own penalties.
  double cost() const { return objective_.cost() + penalties_; }

  /// What a flip would add to the objective and the eased penalties.
  double loss(Index option) const {
    const double way = objective_.way(option);
    double total = objective_.delta(option);
    for (const auto [index, coefficient] : layout_.columns[option]) {
      const Row& row = rows_[index];
      total += row.eased_at(row.sum + way * coefficient) - row.eased;
    }
    return total;
  }

  /// Changes only the rows, which is all that the other options of its group can tell.
  void shift_rows(Index option, double way) {
    for (const auto [index, coefficient] : layout_.columns[option]) {
      Row& row = rows_[index];
      row.sum += way * coefficient;
      row.eased = row.eased_at(row.sum);
    }
  }
  /// For an option whose rows are as if it were 0.
  double cost_of_choosing(Index option) const {
    double total = objective_.way(option) * objective_.delta(option);
    for (const auto [index, coefficient] : layout_.columns[option]) {
      const Row& row = rows_[index];
      total += row.eased_at(row.sum + coefficient) - row.eased;
    }
    return total;
  }

  void flip(Index option);

  /// Multiplies the fine on the side at which a row is broken by `raise`, and the others by
  /// `lower`. None falls below `least`.
  void adapt(double raise, double lower, double least);
  /// Applies the QUBO's own penalties, until the next adapt().
  void use_own_penalties();

 private:
  struct Side {
    /// For each unit of the miss.
    double fine;
    /// The one that applies.
    double slope;
    double tilt;
  };
  struct Row {
    double sum = 0;
    double eased = 0;
    double lower;
    double upper;
    double weight;
    /// How quickly the eased penalty steepens.
    double bend;
    std::array<Side, 2> sides;

    double miss_at(double at) const { return std::max(std::max(lower - at, at - upper), 0.0); }
    double eased_at(double at) const {
      const Side& side = sides[at > upper ? 1 : 0];
      const double miss = miss_at(at);
      return miss * std::min(side.slope * (1 + bend * miss), weight * miss + side.tilt);
    }
    double true_at(double at) const {
      const double miss = miss_at(at);
      return miss * (weight * miss + sides[at > upper ? 1 : 0].tilt);
    }
  };

  bool is_consistent() const;

  const Layout& layout_;
  LocalFields<> objective_;
  std::vector<Row> rows_;
  double penalties_ = 0;
  Audit audit_;
};

}  // namespace bitclimb::easing
