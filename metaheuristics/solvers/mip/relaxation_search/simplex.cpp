#include "simplex.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::relaxation {
namespace {

// Rows and costs are scaled to about 1.
constexpr double kPrimalTolerance = 1e-7;
constexpr double kDualTolerance = 1e-9;
constexpr double kLeastPivot = 1e-7;
/// As a share of a cost. Smaller ones leave long runs of steps that gain nothing.
constexpr double kPerturbation = 1e-5;
/// The pivot is computed by row and by column, and if they differ by more, the inverse has drifted.
constexpr double kPivotAgreement = 1e-6;
/// Weights are only estimates after a change of basis, and one near 0 would always be chosen.
constexpr double kLeastWeight = 1e-4;
/// Adding up the cost takes a fair part of an iteration.
constexpr std::uint64_t kIterationsBetweenCosts = 8;

/// Scaling by this is exact.
double inverse_power_of_two(double size) { return size > 0 ? std::ldexp(1, -std::ilogb(size)) : 1; }

}  // namespace

Simplex::Simplex(const IntegerProgram& program, Random& random)
    : program_(program),
      lower_(program.size()),
      upper_(program.most.begin(), program.most.end()),
      basis_(columns_, program.height()),
      basic_(program.height()) {
  const Constraints& constraints = program.binary.constraints;
  rows_.reserve(program.rows().entries());
  for (Index row = 0; row < program.height(); ++row) {
    std::int64_t least = 0;
    std::int64_t most = 0;
    std::int64_t largest = 0;
    for (const auto [variable, coefficient] : program.rows()[row]) {
      (coefficient < 0 ? least : most) += coefficient * program.most[variable];
      largest = std::max(largest, std::abs(coefficient));
    }
    const double scale = inverse_power_of_two(static_cast<double>(largest));
    for (const auto [variable, coefficient] : program.rows()[row]) {
      rows_.add(variable, scale * static_cast<double>(coefficient));
    }
    rows_.end_line();
    reaches_.push_back(scale * static_cast<double>(most - least));
    lower_.push_back(-scale * static_cast<double>(std::min(constraints.upper[row], most)));
    upper_.push_back(-scale * static_cast<double>(std::max(constraints.lower[row], least)));
  }
  columns_ = rows_.transposed(program.size());

  double total = 0;
  for (const double cost : program.costs) total += std::abs(cost);
  const auto paying = static_cast<double>(program.size() - std::ranges::count(program.costs, 0));
  cost_scale_ = inverse_power_of_two(total / std::max(paying, 1.0));
  for (Index variable = 0; variable < program.size(); ++variable) {
    const double cost = program.costs[variable] * cost_scale_;
    // All of them together should not hide a difference of one in the cost.
    const double size = std::min(kPerturbation * (std::abs(cost) + 1),
                                 std::max(cost_scale_ / 256, 64 * kDualTolerance));
    costs_.push_back(cost + (cost < 0 ? -size : size) * (1 + random.uniform()));
  }
  const std::size_t all = lower_.size();
  costs_.resize(all);
  values_ = lower_;
  reduced_.resize(all);
  weights_.assign(all, 1);
  pivot_row_.resize(all);
  safe_costs_.resize(program.size());
  std::iota(basic_.begin(), basic_.end(), static_cast<Index>(program.size()));
  work_ = 8 * (rows_.entries() + all);
}

void Simplex::add_column(Index variable, double times, std::vector<double>& to) const {
  if (is_logical(variable)) {
    to[variable - columns_.size()] += times;
    return;
  }
  for (const auto [row, entry] : columns_[variable]) to[row] += times * entry;
}

double Simplex::times_column(std::span<const double> row, Index variable) const {
  return is_logical(variable) ? row[variable - columns_.size()] : dot(columns_[variable], row);
}

void Simplex::restart(const Domains& domains, const std::vector<Index>* basic) {
  for (Index variable = 0; variable < columns_.size(); ++variable) {
    lower_[variable] = static_cast<double>(domains.lower(variable));
    upper_[variable] = static_cast<double>(domains.upper(variable));
  }
  if (basic != nullptr) {
    basic_ = *basic;
    needs_factorising_ = true;
  }
  refresh();
}

void Simplex::refresh() {
  if (std::exchange(needs_factorising_, false)) has_failed_ |= !basis_.factorise(basic_);
  if (has_failed_) return;
  is_basic_.assign(values_.size(), 0);
  for (const Index variable : basic_) is_basic_[variable] = 1;
  compute_reduced_costs();
  compute_values();
}

void Simplex::compute_duals(std::vector<double>& duals) {
  duals.resize(height());
  for (Index position = 0; position < height(); ++position)
    duals[position] = costs_[basic_[position]];
  basis_.solve_transposed(duals);
}

/// Also puts each variable that is not basic at the bound that its reduced cost asks for.
void Simplex::compute_reduced_costs() {
  compute_duals(scratch_);
  movable_.clear();
  movable_entries_ = 0;
  for (Index variable = 0; variable < values_.size(); ++variable) {
    if (is_basic_[variable] != 0) continue;
    bool is_up = false;
    if (lower_[variable] < upper_[variable]) {
      const double reduced = reduced_[variable] =
          costs_[variable] - times_column(scratch_, variable);
      is_up = reduced < (values_[variable] == upper_[variable] ? kDualTolerance : -kDualTolerance);
      movable_.push_back(variable);
      movable_entries_ += is_logical(variable) ? 1 : columns_[variable].size();
    }
    values_[variable] = is_up ? upper_[variable] : lower_[variable];
  }
  work_ += movable_entries_ + 4 * values_.size();
}

void Simplex::compute_values() {
  scratch_.assign(height(), 0);
  for (Index variable = 0; variable < values_.size(); ++variable) {
    if (values_[variable] != 0 && is_basic_[variable] == 0)
      add_column(variable, -values_[variable], scratch_);
  }
  basis_.solve(scratch_);
  for (Index position = 0; position < height(); ++position)
    values_[basic_[position]] = scratch_[position];
}

bool Simplex::has_true_reduced_costs() const {
  std::vector<double> duals;
  duals.reserve(basic_.size());
  for (const Index variable : basic_) duals.push_back(costs_[variable]);
  Basis(basis_).solve_transposed(duals);
  return std::ranges::all_of(movable_, [&](Index variable) {
    const double fresh = costs_[variable] - times_column(duals, variable);
    return std::abs(fresh - reduced_[variable]) <= 1e-4 * (1 + std::abs(fresh));
  });
}

double Simplex::cost() const {
  const double scaled = std::inner_product(costs_.begin(), costs_.end(), values_.begin(), 0.0);
  return scaled / cost_scale_;
}

Simplex::Status Simplex::iterate(double cutoff) {
  if (needs_factorising_) refresh();
  if (has_failed_) return Status::failed;
  const std::optional<Index> position = choose_row();
  if (!position) return Status::optimal;
  if (++iterations_ % kIterationsBetweenCosts == 0 && cost() > cutoff && safe_bound() > cutoff) {
    return Status::cut_off;
  }
  const Index leaving = basic_[*position];
  const bool is_above = values_[leaving] > upper_[leaving];
  const double bound = is_above ? upper_[leaving] : lower_[leaving];
  compute_pivot_row(*position);
  const std::optional<Index> entering =
      choose_column(is_above ? 1 : -1, std::abs(values_[leaving] - bound));
  if (!entering) return Status::infeasible;

  pivot_column_.assign(height(), 0);
  add_column(*entering, 1, pivot_column_);
  basis_.solve(pivot_column_);
  const double pivot = pivot_column_[*position];
  const bool has_drifted =
      std::abs(pivot - pivot_row_[*entering]) > kPivotAgreement * std::abs(pivot);
  if (std::abs(pivot) >= kLeastPivot / 2) {
    flip_bounds();
    update_weights(*position, *entering);
    exchange(*position, *entering, bound);
  }
  needs_factorising_ = has_drifted || basis_.is_stale();
  BITCLIMB_ASSERT(needs_factorising_ || !audit_.is_due() || has_true_reduced_costs());
  work_ += 10 * height() + 4 * movable_.size();
  return Status::unfinished;
}

std::optional<Index> Simplex::choose_row() const {
  std::optional<Index> chosen;
  double steepest = 0;
  for (Index position = 0; position < height(); ++position) {
    const Index variable = basic_[position];
    const double excess =
        std::max(lower_[variable] - values_[variable], values_[variable] - upper_[variable]);
    if (excess <= kPrimalTolerance || excess * excess <= steepest * weights_[variable]) continue;
    steepest = excess * excess / weights_[variable];
    chosen = position;
  }
  return chosen;
}

void Simplex::compute_pivot_row(Index position) {
  inverse_row_.assign(height(), 0);
  inverse_row_[position] = 1;
  basis_.solve_transposed(inverse_row_);
  std::size_t by_rows = columns_.size() / 4;
  for (Index row = 0; row < height(); ++row)
    by_rows += inverse_row_[row] != 0 ? rows_[row].size() : 0;
  // A short column costs more to start on than to read.
  const std::size_t by_columns = movable_entries_ + 4 * movable_.size();
  work_ += std::min(by_rows, by_columns);
  if (by_columns < by_rows) {
    for (const Index variable : movable_)
      pivot_row_[variable] = times_column(inverse_row_, variable);
    return;
  }
  std::fill_n(pivot_row_.begin(), columns_.size(), 0);
  for (Index row = 0; row < height(); ++row) {
    const double times = pivot_row_[columns_.size() + row] = inverse_row_[row];
    if (times == 0) continue;
    for (const auto [variable, entry] : rows_[row]) pivot_row_[variable] += times * entry;
  }
}

std::optional<Index> Simplex::choose_column(double sign, double excess) {
  breakpoints_.resize(movable_.size());
  std::size_t count = 0;
  for (const Index variable : movable_) {
    const double way = values_[variable] == lower_[variable] ? 1 : -1;
    const double size = sign * way * pivot_row_[variable];
    breakpoints_[count] = {variable, way * reduced_[variable], size};
    count += size > kLeastPivot ? 1 : 0;
  }
  flipped_.clear();
  const auto later = [](const Breakpoint& a, const Breakpoint& b) {
    return a.step > b.step || (a.step == b.step && a.variable > b.variable);
  };
  std::span<Breakpoint> left = std::span(breakpoints_).first(count);
  // No step goes past a variable that could repair the row alone, which rules out most.
  double longest = HUGE_VAL;
  for (Breakpoint& point : left) {
    point.step = std::max(point.step, 0.0) / point.size;
    if (point.size * (upper_[point.variable] - lower_[point.variable]) >= excess) {
      longest = std::min(longest, point.step + kDualTolerance / point.size);
    }
  }
  const auto is_too_far = [&](const Breakpoint& point) { return point.step > longest; };
  left = left.first(std::remove_if(left.begin(), left.end(), is_too_far) - left.begin());
  std::ranges::make_heap(left, later);
  work_ += 4 * count + 8 * left.size();

  // Of breakpoints that are all but tied, the largest is the pivot (Harris, 1973).
  while (!left.empty()) {
    const std::size_t passed = flipped_.size();
    Breakpoint pivot = left.front();
    for (double end = HUGE_VAL; !left.empty() && !(left.front().step > end);) {
      const Breakpoint point = left.front();
      std::ranges::pop_heap(left, later);
      left = left.first(left.size() - 1);
      end = std::min(end, point.step + kDualTolerance / point.size);
      excess -= point.size * (upper_[point.variable] - lower_[point.variable]);
      flipped_.push_back(point.variable);
      if (point.size > pivot.size) pivot = point;
    }
    if (excess <= kPrimalTolerance) {
      flipped_.resize(passed);
      return pivot.variable;
    }
  }
  return std::nullopt;
}

void Simplex::flip_bounds() {
  if (flipped_.empty()) return;
  scratch_.assign(height(), 0);
  for (const Index variable : flipped_) {
    const double other =
        values_[variable] == lower_[variable] ? upper_[variable] : lower_[variable];
    add_column(variable, other - std::exchange(values_[variable], other), scratch_);
  }
  basis_.solve(scratch_);
  for (Index position = 0; position < height(); ++position)
    values_[basic_[position]] -= scratch_[position];
}

/// Forrest and Goldfarb (1992).
void Simplex::update_weights(Index position, Index entering) {
  double own = 0;
  for (const double entry : inverse_row_) own += entry * entry;
  basis_.solve(inverse_row_);
  const double inverse = 1 / pivot_column_[position];
  for (Index other = 0; other < height(); ++other) {
    if (pivot_column_[other] == 0) continue;
    const double ratio = pivot_column_[other] * inverse;
    double& weight = weights_[basic_[other]];
    weight = std::max(weight + ratio * (ratio * own - 2 * inverse_row_[other]), kLeastWeight);
  }
  weights_[basic_[position]] = own;
  weights_[entering] = std::max(own * inverse * inverse, kLeastWeight);
}

void Simplex::exchange(Index position, Index entering, double bound) {
  const Index leaving = basic_[position];
  const double move = (values_[leaving] - bound) / pivot_column_[position];
  for (Index other = 0; other < height(); ++other)
    values_[basic_[other]] -= move * pivot_column_[other];
  values_[entering] += move;
  values_[leaving] = bound;

  const double step = reduced_[entering] / pivot_row_[entering];
  for (const Index variable : movable_) reduced_[variable] -= step * pivot_row_[variable];
  reduced_[leaving] = -step;

  basic_[position] = entering;
  basis_.exchange(position, pivot_column_);
  Index& place = *std::ranges::find(movable_, entering);
  place = leaving;
  if (lower_[leaving] == upper_[leaving]) {
    place = movable_.back();
    movable_.pop_back();
  }
}

double Simplex::least_of_lagrangian(std::span<const double> duals, double cost_weight) {
  // Far more than sums of doubles can be off, as a share of the sizes of their terms.
  constexpr double kRoundingShare = 1e-11;
  double least = 0;
  double sizes = 0;
  for (Index row = 0; row < height(); ++row) {
    const std::size_t logical = columns_.size() + row;
    least -= duals[row] * (duals[row] < 0 ? lower_[logical] : upper_[logical]);
    sizes += std::abs(duals[row]) * (reaches_[row] + 1);
  }
  for (Index variable = 0; variable < columns_.size(); ++variable) {
    safe_costs_[variable] = 0;
    if (upper_[variable] == 0) continue;
    const double cost = cost_weight * program_.costs[variable];
    const double reduced = cost - dot(columns_[variable], duals);
    safe_costs_[variable] = reduced / cost_scale_;
    least += reduced * (reduced > 0 ? lower_[variable] : upper_[variable]);
    sizes += std::abs(cost) * upper_[variable];
  }
  work_ += movable_entries_ + 2 * values_.size();
  return least - kRoundingShare * sizes;
}

double Simplex::safe_bound() {
  compute_duals(scratch_);
  return least_of_lagrangian(scratch_, cost_scale_) / cost_scale_;
}

bool Simplex::is_surely_infeasible() {
  if (least_of_lagrangian(inverse_row_, 0) > 0) return true;
  for (double& entry : inverse_row_) entry = -entry;
  return least_of_lagrangian(inverse_row_, 0) > 0;
}

}  // namespace bitclimb::relaxation
