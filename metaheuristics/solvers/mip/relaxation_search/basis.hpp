#pragma once

#include <bitclimb/sparse.hpp>
#include <optional>
#include <utility>

namespace bitclimb::relaxation {

/// In two sums, since each addition waits for the one before.
inline double dot(Sparse<double>::Line line, std::span<const double> dense) {
  double even = 0;
  double odd = 0;
  std::size_t k = 0;
  for (; k + 1 < line.size(); k += 2) {
    even += line.values[k] * dense[line.indices[k]];
    odd += line.values[k + 1] * dense[line.indices[k + 1]];
  }
  return even + odd + (k < line.size() ? line.values[k] * dense[line.indices[k]] : 0);
}

/// The inverse of a simplex basis, as a product of matrices that each differ from the identity in
/// one column: an LU factorisation, and then one for each exchange since.
class Basis {
 public:
  /// Variable columns.size() + r is the logical one of row r, whose column is that unit vector.
  Basis(const Sparse<double>& columns, std::size_t rows);

  /// Reorders `basic` so that each variable stands at the row on which it pivots. One that depends
  /// on the others gives way to a logical one. False if it would take too long.
  bool factorise(std::vector<Index>& basic);
  /// For a variable that comes in at that position, with its column after solve().
  void exchange(Index position, std::span<const double> solved);
  /// Whether solving has become slower than starting afresh.
  bool is_stale() const;

  /// Multiplies a column by the inverse, and a row.
  void solve(std::span<double> column);
  void solve_transposed(std::span<double> row);

  /// The entries read since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  using Entry = Sparse<double>::Entry;
  struct Pivot {
    Index row;
    double inverse;
  };
  /// During factorise().
  struct Column {
    Index variable = 0;
    /// In the rows that have no pivot yet, and in those that have.
    std::vector<Entry> open;
    std::vector<Entry> above;
    Pivot pivot{};
    bool is_done = false;
  };

  void load(std::span<const Index> basic);
  /// A column, and a place among its open entries.
  std::pair<Index, std::optional<std::size_t>> choose_pivot();
  void eliminate(Index column, std::size_t place);
  void subtract(Index column, double factor, std::span<const Entry> multipliers);
  void leave_row(Index row);

  const Sparse<double>& columns_;
  Sparse<double> factors_;
  std::vector<Pivot> pivots_;
  std::size_t factorised_pivots_ = 0;
  std::size_t factorised_entries_ = 0;
  /// What factorising took, and what the exchanges have added to solving since.
  std::uint64_t factorising_work_ = 0;
  std::uint64_t exchange_work_ = 0;
  std::uint64_t work_ = 0;

  std::vector<Column> active_;
  std::vector<Index> undone_;
  std::vector<Index> order_;
  /// Of each row: the columns that have had an open entry in it, and how many still do.
  std::vector<std::vector<Index>> row_columns_;
  std::vector<std::uint32_t> row_counts_;
  std::vector<std::uint8_t> has_pivot_;
  std::vector<Index> short_columns_;
  std::vector<Index> short_rows_;
  /// Of each row, one more than its place in the column being changed.
  std::vector<std::uint32_t> places_;
};

}  // namespace bitclimb::relaxation
