#include "basis.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::relaxation {
namespace {

/// Smaller numbers are rounding errors, since rows are scaled to about 1.
constexpr double kNoise = 1e-13;
constexpr double kSmallestPivot = 1e-9;
/// A pivot is at least this share of its column's largest entry, which keeps errors from growing.
constexpr double kPivotShare = 0.1;
/// After more, rounding errors show.
constexpr std::size_t kMostExchanges = 150;
/// About a tenth of a second, during which a run could not stop.
constexpr std::uint64_t kMostFactorisingWork = 100'000'000;
/// Eliminating an entry takes about as long as reading this many in a solve.
constexpr std::uint64_t kEliminationWork = 4;

}  // namespace

Basis::Basis(const Sparse<double>& columns, std::size_t rows)
    : columns_(columns), active_(rows), row_columns_(rows), places_(rows) {}

void Basis::load(std::span<const Index> basic) {
  factors_.clear();
  pivots_.clear();
  has_pivot_.assign(basic.size(), 0);
  row_counts_.assign(basic.size(), 0);
  for (std::vector<Index>* list : {&undone_, &order_, &short_columns_, &short_rows_}) list->clear();
  for (Index row = 0; row < basic.size(); ++row) {
    row_columns_[row].clear();
    if (basic[row] >= columns_.size()) has_pivot_[basic[row] - columns_.size()] = 1;
  }
  for (const Index variable : basic) {
    if (variable >= columns_.size()) continue;
    const auto index = static_cast<Index>(undone_.size());
    Column& column = active_[undone_.emplace_back(index)];
    column.variable = variable;
    column.is_done = false;
    column.open.clear();
    column.above.clear();
    for (const Entry entry : columns_[variable]) {
      (has_pivot_[entry.index] != 0 ? column.above : column.open).push_back(entry);
    }
    for (const Entry& entry : column.open) {
      row_columns_[entry.index].push_back(index);
      ++row_counts_[entry.index];
    }
    if (column.open.size() <= 1) short_columns_.push_back(index);
    work_ += 2 * kEliminationWork * (columns_[variable].size() + 4);
  }
  for (Index row = 0; row < basic.size(); ++row) {
    if (row_counts_[row] == 1) short_rows_.push_back(row);
  }
  work_ += kEliminationWork * basic.size();
}

bool Basis::factorise(std::vector<Index>& basic) {
  const std::uint64_t before = work_;
  load(basic);
  for (std::size_t left = undone_.size(); left > 0; --left) {
    if (work_ - before > kMostFactorisingWork) return false;
    const auto chosen = choose_pivot();
    active_[chosen.first].is_done = true;
    if (chosen.second) eliminate(chosen.first, *chosen.second);
    for (const Entry& entry : active_[chosen.first].open) leave_row(entry.index);
  }
  std::iota(basic.begin(), basic.end(), static_cast<Index>(columns_.size()));
  for (auto index = order_.rbegin(); index != order_.rend(); ++index) {
    const Column& column = active_[*index];
    basic[column.pivot.row] = column.variable;
    for (const Entry& entry : column.above) factors_.add(entry.index, entry.value);
    factors_.end_line();
    pivots_.push_back(column.pivot);
  }
  factorised_pivots_ = pivots_.size();
  factorised_entries_ = factors_.entries();
  // The solution and the duals are worked out anew with it.
  factorising_work_ = work_ - before + columns_.entries();
  exchange_work_ = 0;
  return true;
}

void Basis::leave_row(Index row) {
  if (--row_counts_[row] == 1) short_rows_.push_back(row);
}

/// After Markowitz (1957): a short column and a short row, which make few new entries.
std::pair<Index, std::optional<std::size_t>> Basis::choose_pivot() {
  const auto is_done = [&](Index column) { return active_[column].is_done; };
  std::optional<Index> chosen;
  for (; !chosen && !short_columns_.empty(); short_columns_.pop_back()) {
    if (!is_done(short_columns_.back())) chosen = short_columns_.back();
  }
  for (; !chosen && !short_rows_.empty(); short_rows_.pop_back()) {
    const Index row = short_rows_.back();
    if (has_pivot_[row] == 0 && row_counts_[row] == 1) {
      chosen = *std::ranges::find_if_not(row_columns_[row], is_done);
    }
  }
  if (!chosen) {
    std::erase_if(undone_, is_done);
    work_ += 2 * undone_.size();
    chosen =
        std::ranges::min(undone_, {}, [&](Index column) { return active_[column].open.size(); });
  }

  const std::vector<Entry>& open = active_[*chosen].open;
  double enough = kSmallestPivot;
  for (const Entry& entry : open) enough = std::max(enough, kPivotShare * std::abs(entry.value));
  std::optional<std::size_t> place;
  for (std::size_t k = 0; k < open.size(); ++k) {
    if (std::abs(open[k].value) < enough) continue;
    if (!place || row_counts_[open[k].index] < row_counts_[open[*place].index]) place = k;
  }
  return {*chosen, place};
}

void Basis::eliminate(Index column, std::size_t place) {
  Column& own = active_[column];
  const Index row = own.open[place].index;
  own.pivot = {row, 1 / own.open[place].value};
  own.open[place] = own.open.back();
  own.open.pop_back();
  has_pivot_[row] = 1;
  order_.push_back(column);
  for (Entry& entry : own.open) {
    entry.value *= own.pivot.inverse;
    factors_.add(entry.index, entry.value);
  }
  if (!own.open.empty()) {
    factors_.end_line();
    pivots_.push_back({row, 1});
  }
  for (const Index index : row_columns_[row]) {
    Column& other = active_[index];
    if (other.is_done) continue;
    const auto at = std::ranges::find(other.open, row, &Entry::index);
    const double factor = other.above.emplace_back(*at).value;
    *at = other.open.back();
    other.open.pop_back();
    if (!own.open.empty() && std::abs(factor) > kNoise) subtract(index, factor, own.open);
    if (other.open.size() <= 1) short_columns_.push_back(index);
    work_ += kEliminationWork * (other.open.size() + 1);
  }
}

void Basis::subtract(Index column, double factor, std::span<const Entry> multipliers) {
  std::vector<Entry>& open = active_[column].open;
  for (std::uint32_t k = 0; k < open.size(); ++k) places_[open[k].index] = k + 1;
  for (const Entry& entry : multipliers) {
    if (const std::uint32_t place = places_[entry.index]; place != 0) {
      open[place - 1].value -= factor * entry.value;
    } else {
      open.push_back({entry.index, -factor * entry.value});
      row_columns_[entry.index].push_back(column);
      ++row_counts_[entry.index];
    }
  }
  for (const Entry& entry : open) places_[entry.index] = 0;
}

void Basis::exchange(Index position, std::span<const double> solved) {
  for (Index row = 0; row < solved.size(); ++row) {
    if (std::abs(solved[row]) > kNoise && row != position) factors_.add(row, solved[row]);
  }
  factors_.end_line();
  pivots_.push_back({position, 1 / solved[position]});
  // An iteration solves about three times.
  exchange_work_ += 3 * (factors_.entries() - factorised_entries_);
}

bool Basis::is_stale() const {
  return pivots_.size() - factorised_pivots_ >= kMostExchanges ||
         exchange_work_ > 2 * factorising_work_;
}

void Basis::solve(std::span<double> column) {
  std::uint64_t work = pivots_.size();
  for (std::size_t k = 0; k < pivots_.size(); ++k) {
    double& own = column[pivots_[k].row];
    if (std::abs(own) <= kNoise) {
      own = 0;
      continue;
    }
    const double value = own *= pivots_[k].inverse;
    for (const auto [row, entry] : factors_[k]) column[row] -= entry * value;
    work += factors_[k].size();
  }
  work_ += work;
}

void Basis::solve_transposed(std::span<double> row) {
  for (std::size_t k = pivots_.size(); k-- > 0;) {
    const double value = row[pivots_[k].row] - dot(factors_[k], row);
    row[pivots_[k].row] = std::abs(value) <= kNoise ? 0 : value * pivots_[k].inverse;
  }
  work_ += 2 * pivots_.size() + factors_.entries();
}

}  // namespace bitclimb::relaxation
