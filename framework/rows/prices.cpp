#include <bitclimb/prices.hpp>
#include <cmath>

#include "rows/reach.hpp"

namespace bitclimb {
namespace {

// A step aims at a bound that is higher by this share, and goes `pace_` of the way there.
constexpr double kAim = 0.1;
constexpr double kFirstPace = 0.5;
constexpr double kFastestPace = 2;
/// Slower steps than this no longer change which bits are in a core.
constexpr double kSlowestPace = 0.002;
constexpr double kQuickening = 1.1;
constexpr double kSlowing = 0.66;
/// The average takes about this many passes to turn, so a step is not blamed sooner.
constexpr int kFailuresToSlow = 8;
constexpr int kMostPasses = 400;
/// On a large program, rough prices in a fraction of a second are worth more than good ones later.
constexpr double kMostEntriesRead = 1.5e8;
constexpr int kFewestPasses = 40;
/// The weight of the latest sums in their average.
constexpr double kRecency = 0.1;

/// Marks the `count` of `bits` with the least `distances`.
void open_nearest(std::vector<Index>& bits, std::size_t count, std::span<const double> distances,
                  std::vector<Fixing>& fixings) {
  const auto end = bits.begin() + static_cast<std::ptrdiff_t>(std::min(count, bits.size()));
  std::ranges::nth_element(bits, end, {}, [&](Index bit) { return std::pair(distances[bit], bit); });
  std::for_each(bits.begin(), end, [&](Index bit) { fixings[bit] = Fixing::open; });
}

}  // namespace

bool Prices::is_wide(const BinaryProgram& program, std::size_t bits_per_row) {
  // A core has up to twice that many bits for each row.
  constexpr std::size_t kWidthForACore = 3;
  return program.costs.is_linear() &&
         program.size() > kWidthForACore * bits_per_row * program.constraints.rows.size();
}

Prices::Prices(const BinaryProgram& program) : program_(program), pace_(kFirstPace) {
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
  columns_.reserve(constraints.columns.entries());
  double total = 0;
  for (Index bit = 0; bit < program.size(); ++bit) {
    for (const auto [row, coefficient] : constraints.columns[bit]) {
      columns_.add(row, static_cast<float>(static_cast<double>(coefficient) * scales_[row]));
    }
    columns_.end_line();
    total += std::abs(program.costs.linear[bit]);
  }
  typical_cost_ = (total + 1) / static_cast<double>(program.size() + 1);
  prices_ = trial_ = std::vector<double>(scales_.size());
  bound_ = relax();
  mean_sums_ = sums_;
}

double Prices::relax() {
  double bound = program_.costs.constant;
  sums_.assign(trial_.size(), 0);
  for (Index row = 0; row < trial_.size(); ++row) {
    if (trial_[row] != 0) bound += trial_[row] * (trial_[row] > 0 ? lower_[row] : upper_[row]);
  }
  for (Index bit = 0; bit < columns_.size(); ++bit) {
    double cost = program_.costs.linear[bit];
    for (const auto [row, coefficient] : columns_[bit]) cost -= trial_[row] * coefficient;
    if (cost >= 0) continue;
    bound += cost;
    for (const auto [row, coefficient] : columns_[bit]) sums_[row] += coefficient;
  }
  return bound;
}

double Prices::pull(Index row, double sum) const {
  if (prices_[row] != 0) return (prices_[row] > 0 ? lower_[row] : upper_[row]) - sum;
  return std::max(lower_[row] - sum, 0.0) + std::min(upper_[row] - sum, 0.0);
}

bool Prices::improve() {
  double squares = 0;
  for (Index row = 0; row < prices_.size(); ++row) {
    trial_[row] = pull(row, mean_sums_[row]);
    squares += trial_[row] * trial_[row];
  }
  if (squares == 0 || pace_ < kSlowestPace || passes_ == kMostPasses) return false;
  if (passes_ >= kFewestPasses && passes_ * static_cast<double>(columns_.entries()) > kMostEntriesRead) {
    return false;
  }
  ++passes_;
  const double aim = std::max(kAim * std::abs(bound_ - program_.costs.constant), typical_cost_);
  for (Index row = 0; row < prices_.size(); ++row) {
    const double price = prices_[row] + pace_ * aim / squares * trial_[row];
    trial_[row] = std::isinf(price > 0 ? lower_[row] : upper_[row]) ? 0 : price;
  }
  const double bound = relax();
  double agreement = 0;
  for (Index row = 0; row < prices_.size(); ++row) {
    agreement += pull(row, mean_sums_[row]) * pull(row, sums_[row]);
    mean_sums_[row] += kRecency * (sums_[row] - mean_sums_[row]);
  }
  if (bound > bound_) {
    bound_ = bound;
    prices_ = trial_;
    failures_ = 0;
    if (agreement >= 0) pace_ = std::min(pace_ * kQuickening, kFastestPace);
  } else if (++failures_ % kFailuresToSlow == 0) {
    pace_ *= kSlowing;
  }
  return true;
}

std::vector<double> Prices::reduced_costs() const {
  std::vector<double> costs = program_.costs.linear;
  for (Index bit = 0; bit < costs.size(); ++bit) {
    for (const auto [row, coefficient] : columns_[bit]) costs[bit] -= prices_[row] * coefficient;
  }
  return costs;
}

Costs Prices::shifted_costs() const {
  const Constraints& constraints = program_.constraints;
  Costs costs = program_.costs;
  double room = Costs::kLargestTotal;
  for (Index row = 0; row < prices_.size(); ++row) {
    const double price = std::rint(prices_[row] * scales_[row]);
    const double growth = std::abs(price) * static_cast<double>(constraints.rows[row].size()) / scales_[row];
    if (constraints.lower[row] != constraints.upper[row] || growth > room) continue;
    room -= growth;
    costs.constant += price * static_cast<double>(constraints.lower[row]);
    for (const auto [bit, coefficient] : constraints.rows[row]) {
      costs.linear[bit] -= price * static_cast<double>(coefficient);
    }
  }
  return costs;
}

std::vector<Fixing> Prices::core(std::size_t bits_per_row) const {
  std::vector<double> distances = reduced_costs();
  std::vector<Fixing> fixings;
  for (double& cost : distances) {
    fixings.push_back(fixing_at(cost < 0));
    cost = std::abs(cost);
  }
  std::vector<Index> bits(fixings.size());
  std::iota(bits.begin(), bits.end(), 0);
  open_nearest(bits, bits_per_row * prices_.size(), distances, fixings);
  for (Index row = 0; row < prices_.size(); ++row) {
    const std::span<const Index> own = program_.constraints.rows[row].indices;
    bits.assign(own.begin(), own.end());
    open_nearest(bits, bits_per_row, distances, fixings);
  }
  return fixings;
}

}  // namespace bitclimb
