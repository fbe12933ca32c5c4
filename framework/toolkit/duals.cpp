#include <bitclimb/toolkit/duals.hpp>
#include <cmath>

#include "problem/reach.hpp"

namespace bitclimb {
namespace {

/// After these, the bound is usually within a few thousandths of the best.
constexpr int kMostSteps = 600;
/// On a large program, rough duals in a fraction of a second are worth more than good ones later.
constexpr std::size_t kMostEntriesRead = 100'000'000;
constexpr int kFewestSteps = 50;
/// The steps between restarts are the first number, or that share of all so far.
constexpr int kFirstStepsToRestart = 10;
constexpr double kShareToRestart = 0.3;
/// Of a wide program, each restart admits about that many bits for each row.
constexpr std::size_t kAdmittedForARow = 2;
/// As a share of the mean cost: the bits that matter are among the cheapest.
constexpr double kFirstBalance = 0.1;
/// Choosing bits to admit takes as long as reading the program this often.
constexpr std::size_t kAdmissionWork = 5;

/// Marks the bits with the least `distances`: that many in each row, and as many again over all.
Bits nearest_bits(const Constraints& constraints, std::span<const double> distances,
                  std::size_t bits_per_row) {
  Bits marked(distances.size());
  std::vector<std::pair<double, Index>> ranked;
  const auto mark = [&](auto bits, std::size_t count) {
    ranked.clear();
    for (const Index bit : bits) {
      if (!std::isinf(distances[bit])) ranked.emplace_back(distances[bit], bit);
    }
    count = std::min(count, ranked.size());
    std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(count));
    for (const auto& entry : std::span(ranked).first(count)) marked.set(entry.second, true);
  };
  std::vector<Index> all(distances.size());
  std::iota(all.begin(), all.end(), 0);
  mark(std::span(all), bits_per_row * constraints.rows.size());
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    mark(constraints.rows[row].indices, bits_per_row);
  }
  return marked;
}

}  // namespace

bool Duals::is_wide(const BinaryProgram& program, std::size_t bits_per_row) {
  // A core has up to twice that many bits for each row.
  constexpr std::size_t kWidthForACore = 3;
  return program.costs.is_linear() && program.constraints.rows.size() > 0 &&
         program.size() > kWidthForACore * bits_per_row * program.constraints.rows.size();
}

Duals::Duals(const BinaryProgram& program) : program_(program), is_admitted_(program.size()) {
  const Constraints& constraints = program.constraints;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    const Reach reach = reach_of(constraints.rows[row]);
    const double scale = scales_.emplace_back(
        static_cast<double>(constraints.rows[row].size()) /
        static_cast<double>(std::max<std::int64_t>(reach.most - reach.least, 1)));
    const auto scaled = [&](std::int64_t limit) {
      const auto number = static_cast<double>(limit);
      return number * (std::abs(limit) == Constraints::kNoLimit ? HUGE_VAL : scale);
    };
    lower_.push_back(scaled(constraints.lower[row]));
    upper_.push_back(scaled(constraints.upper[row]));
  }
  double total = 0;
  for (const double cost : program.costs.linear) total += std::abs(cost);
  balance_ = kFirstBalance * (total + 1) / static_cast<double>(program.size() + 1);
  duals_.resize(scales_.size());
}

void Duals::Coordinate::move_to(double reached, double pull) {
  latest = reached;
  next = (1 - pull) * (2 * reached - next) + pull * anchor;
}

std::size_t Duals::improve() {
  if (steps_ == kMostSteps || (steps_ >= kFewestSteps && read_ > kMostEntriesRead)) return 0;
  const std::size_t before = read_;
  if (steps_ == next_restart_) restart();
  step();
  return read_ - before + 1;
}

void Duals::restart() {
  const auto anchor = [](std::vector<Coordinate>& all) {
    double squares = 0;
    for (Coordinate& own : all) {
      squares += own.weight * (own.latest - own.anchor) * (own.latest - own.anchor);
      own.next = own.anchor = own.latest;
    }
    return std::sqrt(squares);
  };
  const double duals_moved = anchor(duals_);
  const double values_moved = anchor(values_);
  if (duals_moved > 0 && values_moved > 0)
    balance_ = std::sqrt(balance_ * duals_moved / values_moved);
  admit_bits();
  restarted_at_ = steps_;
  next_restart_ =
      steps_ + std::max(kFirstStepsToRestart, static_cast<int>(kShareToRestart * steps_));
}

void Duals::admit_bits() {
  if (costs_.size() == program_.size()) return;
  const Constraints& constraints = program_.constraints;
  const bool admits_all = !is_wide(program_, kAdmittedForARow);
  Bits chosen;
  if (!admits_all) {
    std::vector<double> distances = reduced_costs();
    for (Index bit = 0; bit < distances.size(); ++bit) {
      if (is_admitted_[bit] || (steps_ > 0 && distances[bit] >= 0)) distances[bit] = HUGE_VAL;
      if (steps_ == 0) distances[bit] /= static_cast<double>(constraints.columns[bit].size() + 1);
    }
    chosen = nearest_bits(constraints, distances, kAdmittedForARow);
  }
  for (Index bit = 0; bit < program_.size(); ++bit) {
    if (is_admitted_[bit] || !(admits_all || chosen[bit] || program_.costs.linear[bit] < 0))
      continue;
    is_admitted_.flip(bit);
    costs_.push_back(program_.costs.linear[bit]);
    Coordinate& value = values_.emplace_back();
    for (const auto [row, coefficient] : constraints.columns[bit]) {
      const double scaled = static_cast<double>(coefficient) * scales_[row];
      columns_.add(row, static_cast<float>(scaled));
      value.weight += std::abs(scaled);
      duals_[row].weight += std::abs(scaled);
    }
    columns_.end_line();
  }
  read_ += kAdmissionWork * constraints.rows.entries();
}

void Duals::step() {
  // For a bit in no row, and a row with no bit.
  constexpr double kLeastWeight = 1e-9;
  const double pull = 1.0 / (++steps_ - restarted_at_ + 1);
  paid_.resize(duals_.size());
  std::ranges::transform(duals_, paid_.begin(), &Coordinate::next);
  sums_.assign(duals_.size(), 0);
  for (Index bit = 0; bit < values_.size(); ++bit) {
    Coordinate& value = values_[bit];
    double cost = costs_[bit];
    for (const auto [row, coefficient] : columns_[bit]) cost -= paid_[row] * coefficient;
    if (cost >= 0 && value.next == 0 && value.anchor == 0) {
      value.latest = 0;
      continue;
    }
    const double reached =
        std::clamp(value.next - cost / (balance_ * (value.weight + kLeastWeight)), 0.0, 1.0);
    const double ahead = 2 * reached - value.next;
    for (const auto [row, coefficient] : columns_[bit]) sums_[row] += ahead * coefficient;
    value.move_to(reached, pull);
  }
  for (Index row = 0; row < duals_.size(); ++row) {
    Coordinate& dual = duals_[row];
    const double pace = balance_ / std::max(dual.weight, 1.0);
    dual.move_to(std::max(dual.next + pace * (lower_[row] - sums_[row]), 0.0) +
                     std::min(dual.next + pace * (upper_[row] - sums_[row]), 0.0),
                 pull);
  }
  read_ += columns_.entries() + 4 * (duals_.size() + values_.size());
}

double Duals::bound() const {
  double total = program_.costs.constant;
  for (Index row = 0; row < duals_.size(); ++row) {
    const double dual = duals_[row].latest;
    if (dual != 0) total += dual * (dual > 0 ? lower_[row] : upper_[row]);
  }
  for (const double cost : reduced_costs()) total += std::min(cost, 0.0);
  return total;
}

std::vector<double> Duals::reduced_costs() const {
  std::vector<double> costs = program_.costs.linear;
  for (Index bit = 0; bit < costs.size(); ++bit) {
    for (const auto [row, coefficient] : program_.constraints.columns[bit]) {
      costs[bit] -= duals_[row].latest * scales_[row] * static_cast<double>(coefficient);
    }
  }
  return costs;
}

Costs Duals::shifted_costs() const {
  const Constraints& constraints = program_.constraints;
  Costs costs = program_.costs;
  double room = Costs::kLargestTotal;
  for (Index row = 0; row < duals_.size(); ++row) {
    const double dual = std::rint(duals_[row].latest * scales_[row]);
    const double growth =
        std::abs(dual) * static_cast<double>(constraints.rows[row].size()) / scales_[row];
    if (constraints.lower[row] != constraints.upper[row] || growth > room) continue;
    room -= growth;
    costs.constant += dual * static_cast<double>(constraints.lower[row]);
    for (const auto [bit, coefficient] : constraints.rows[row]) {
      costs.linear[bit] -= dual * static_cast<double>(coefficient);
    }
  }
  return costs;
}

std::vector<Fixing> Duals::core(std::size_t bits_per_row) const {
  std::vector<double> distances = reduced_costs();
  std::vector<Fixing> fixings;
  for (double& cost : distances) {
    fixings.push_back(fixing_at(cost < 0));
    cost = std::abs(cost);
  }
  const Bits nearest = nearest_bits(program_.constraints, distances, bits_per_row);
  for (Index bit = 0; bit < fixings.size(); ++bit) {
    if (nearest[bit]) fixings[bit] = Fixing::open;
  }
  return fixings;
}

}  // namespace bitclimb
