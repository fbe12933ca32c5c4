#pragma once

#include <bitclimb/penalties.hpp>
#include <bitclimb/toolkit/solver.hpp>

namespace bitclimb::easing {

/// A QUBO's recognised rows, arranged for annealing. Some that share no bit are groups, which a
/// move never breaks. Slack integers are gone, and always have their best values.
///
/// Its bits are options, numbered anew: group by group, and then those that are free.
struct Layout final : Encoding {
  /// A row that may be broken.
  struct Row {
    /// The sums that cost nothing.
    double lower;
    double upper;
    /// A miss of m costs m * (weight * m + the tilt of that side).
    double weight;
    double tilt_below;
    double tilt_above;
    /// The mean size of its coefficients.
    double step;
  };

  explicit Layout(const Penalties& penalties);

  std::size_t groups() const { return group_starts.size() - 1; }
  Index first_free() const { return group_starts.back(); }

  /// In a group, it keeps the first one.
  Bits encode(const Bits& x) const override;
  Bits decode(const Bits& options) const override;

  std::vector<Index> group_starts{0};
  /// Without pairs in one group.
  Costs costs;
  std::vector<Row> rows;
  /// For each option, its rows.
  Sparse<double> columns;

 private:
  /// The option of choosing nothing, in a group that allows it, is no bit.
  static constexpr Index kNothing = ~Index{0};
  struct Slack {
    IntegerBits integer;
    Index row;
    std::int64_t sign;
    /// What the row's sum is brought to, if it can be.
    std::int64_t root;
  };

  void find_slacks(Bits& is_placed);
  /// Returns which rows those are.
  Bits find_groups(Bits& is_placed);
  void write_rows(const Bits& is_group, std::span<const Index> places);
  void write_pairs(std::span<const Index> places);

  const Penalties& penalties_;
  /// The program's bit for each option.
  std::vector<Index> origins_;
  std::vector<Slack> slacks_;
};

}  // namespace bitclimb::easing
