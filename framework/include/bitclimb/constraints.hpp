/// The views of a problem with linear rows. A column is one of the problem's bits, or, after those,
/// a product of some of them.
#pragma once

#include <algorithm>
#include <bitclimb/problem.hpp>
#include <bitclimb/sparse.hpp>
#include <cstdint>
#include <span>
#include <vector>

namespace bitclimb {

/// What a row says. In the first four, all coefficients have one size, so the row counts bits or
/// their complements. A knapsack has one limit, and an equation two, which may differ.
enum class RowKind : std::uint8_t {
  exactly_one,
  at_most_one,
  at_least_one,
  cardinality,
  knapsack,
  equation
};

/// Rows of whole numbers: lower <= the sum of the row over the columns that are 1 <= upper.
///
///     constraints.rows.add(bit, 3);    // And the row's other columns, each once, in rising order.
///     constraints.end_row(-Constraints::kNoLimit, 10);
///     constraints.finish(size());      // After the last row.
///     offer_view(constraints);
struct Constraints : View {
  /// The sizes of a row's coefficients add up to less than this; of a soft row's, to under half.
  static constexpr std::int64_t kNoLimit = std::int64_t{1} << 62;

  /// No coefficient is 0.
  Sparse<std::int64_t> rows;
  Sparse<std::int64_t> columns;
  /// A limit that no solution can pass is -kNoLimit or kNoLimit.
  std::vector<std::int64_t> lower;
  std::vector<std::int64_t> upper;
  /// What breaking a row adds to the Costs, once and by whatever amount; 0 for a row that must
  /// hold.
  std::vector<double> soft_costs;
  std::vector<RowKind> kinds;
  /// Column bits() + k is 1 when each bit of line k has the value, 0 or 1, that is listed with it.
  Sparse<std::uint8_t> products;
  /// Whether digits were lost, so that a solution which is close to a limit may hold here and not
  /// in the problem, or the reverse.
  bool are_rounded = false;
  /// Whether they are only a hint, as those behind a QUBO's penalties are: the problem allows a
  /// solution that breaks them, and that may even be its best.
  bool are_guessed = false;

  void end_row(std::int64_t least, std::int64_t most, double soft_cost = 0);
  /// Makes the columns, for a problem of that many bits.
  void finish(std::size_t size);

  std::size_t bits() const { return columns.size() - products.size(); }
  bool is_hard(Index row) const { return soft_costs[row] == 0; }
  /// False for a row that always holds.
  bool has_limit(Index row) const { return lower[row] != -kNoLimit || upper[row] != kNoLimit; }
  /// How far that sum is outside the row's limits.
  std::int64_t excess(Index row, std::int64_t sum) const {
    return std::max({lower[row] - sum, sum - upper[row], std::int64_t{0}});
  }

  /// A solution, followed by its products.
  Bits with_products(const Bits& x) const;
  // These two take a value for every column.
  std::int64_t sum(Index row, const Bits& ones) const;
  /// Whether all hard rows do.
  bool hold(const Bits& ones) const;
};

/// The objective beside Constraints, turned so that it is minimised. Its numbers are whole, and
/// with the soft rows' costs their sizes add up to 2^50 at most. Scale and constant are arbitrary.
struct Costs : View {
  static constexpr double kLargestTotal = 0x1p50;

  /// For each column, when it is 1.
  std::vector<double> linear;
  /// For two bits, when both are 1. Each pair is listed at either bit, in rising order of the
  /// other. It has a line for each bit, or no line at all.
  Sparse<double> pairs;
  double constant = 0;
  /// Whether digits were lost, so that the least cost may not be the best value.
  bool are_rounded = false;

  bool is_linear() const { return pairs.entries() == 0; }
  Sparse<double>::Line pairs_at(Index bit) const {
    return bit < pairs.size() ? pairs[bit] : Sparse<double>::Line{};
  }
  /// Without the soft rows. It takes a value for every column.
  double of(const Bits& ones) const;
  /// For each column, the cost with it less the cost without it, while the others are as given.
  std::vector<double> slopes(const Bits& ones) const;
};

/// Minimise the costs over bits. All rows are hard, and there are no products.
struct BinaryProgram {
  Constraints constraints;
  Costs costs;

  std::size_t size() const { return costs.linear.size(); }
};

Bits complement_of(Bits x);
/// The same program over the complements of its bits.
BinaryProgram complemented(const Constraints& constraints, const Costs& costs);
/// Whether its exactly-one rows mostly choose one bit to be 0, so that it is plainer complemented.
bool chooses_zeros(const Constraints& constraints);

/// Exactly-one rows that cross: each of their bits is in one row of either side.
struct AssignmentRows {
  std::vector<Index> first;
  std::vector<Index> second;
};
std::vector<AssignmentRows> find_assignments(const Constraints& constraints);

/// Bits whose columns and costs are multiples of the first's, and which so act as one integer.
struct IntegerBits {
  std::vector<Index> bits;
  /// The multiples, rising from 1. Their subsets add up to each number from 0 to most().
  std::vector<std::int64_t> weights;

  std::int64_t most() const;
  std::int64_t value(const Bits& x) const;
  void assign(Bits& x, std::int64_t value) const;
};
/// Those of two bits or more. Bits that are in a pair, a product or no row are in none.
std::vector<IntegerBits> find_integers(const Constraints& constraints, const Costs& costs);

}  // namespace bitclimb
