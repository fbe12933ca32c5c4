#include <bitclimb/reduction.hpp>
#include <cmath>

#include "toolkit/plain_rows.hpp"
#include "toolkit/propagation.hpp"

namespace bitclimb {
namespace {

constexpr Index kGone = ~Index{0};

/// The rows over the open bits, which have new `places`. Nothing if they cannot hold.
std::optional<Constraints> open_rows(const Constraints& constraints, const Propagation& fixings,
                                     std::span<const Index> places, std::span<const Index> origins,
                                     const Reduction::Poll& poll) {
  std::size_t entries = 0;
  for (const Index bit : origins) entries += constraints.columns[bit].size();
  PlainRows rows(std::min(constraints.rows.size(), entries), entries);
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    poll_at(row, poll);
    if (!fixings.needs_lower(row) && !fixings.needs_upper(row)) continue;
    std::int64_t fixed = 0;
    for (const auto [bit, coefficient] : constraints.rows[row]) {
      if (places[bit] != kGone) {
        rows.add(places[bit], coefficient);
      } else if (fixings.fixing(bit) == Fixing::one) {
        fixed += coefficient;
      }
    }
    constexpr std::int64_t kNone = Constraints::kNoLimit;
    if (!rows.end_row(fixings.needs_lower(row) ? constraints.lower[row] - fixed : -kNone,
                      fixings.needs_upper(row) ? constraints.upper[row] - fixed : kNone)) {
      return std::nullopt;
    }
  }
  return std::move(rows).take(origins.size());
}

Costs open_costs(const Costs& costs, const Bits& fixed, std::span<const Index> places,
                 std::span<const Index> origins) {
  Costs open;
  open.constant = costs.of(fixed);
  const std::vector<double> slopes = costs.slopes(fixed);
  for (const Index bit : origins) {
    open.linear.push_back(slopes[bit]);
    if (costs.is_linear()) continue;
    for (const auto [other, cost] : costs.pairs[bit]) {
      if (places[other] != kGone) open.pairs.add(places[other], cost);
    }
    open.pairs.end_line();
  }
  return open;
}

/// For each row, the integer or bit that is in no other row, if it has just one such.
std::vector<IntegerBits> lone_integers(const BinaryProgram& program,
                                       std::span<const IntegerBits> integers) {
  const Sparse<std::int64_t>& columns = program.constraints.columns;
  const auto is_lone = [&](Index bit) {
    return columns[bit].size() == 1 && program.costs.pairs_at(bit).empty();
  };
  std::vector<Index> lone_bits(program.constraints.rows.size());
  for (Index bit = 0; bit < program.size(); ++bit) {
    if (is_lone(bit)) ++lone_bits[columns[bit].indices[0]];
  }
  std::vector<IntegerBits> found;
  const auto is_all_of_its_row = [&](Index bit, std::size_t count) {
    return is_lone(bit) && lone_bits[columns[bit].indices[0]] == count;
  };
  for (const IntegerBits& integer : integers) {
    if (is_all_of_its_row(integer.bits[0], integer.bits.size())) found.push_back(integer);
  }
  for (Index bit = 0; bit < program.size(); ++bit) {
    if (is_all_of_its_row(bit, 1)) found.push_back({{bit}, {1}});
  }
  return found;
}

}  // namespace

std::optional<Reduction> Reduction::of(const Constraints& constraints, const Costs& costs,
                                       std::vector<Fixing> fixings, const Poll& poll) {
  Reduction reduction;
  if (!reduction.fix(constraints, costs, std::move(fixings), poll)) return std::nullopt;
  poll();
  std::vector<Slack> slacks = reduction.take_slacks();
  if (slacks.empty()) return reduction;

  const BinaryProgram widened = std::move(reduction.program_);
  std::vector<Fixing> without(widened.size(), Fixing::open);
  for (const Slack& slack : slacks) {
    for (const Index bit : slack.integer.bits) without[bit] = Fixing::zero;
  }
  if (!reduction.fix(widened.constraints, widened.costs, std::move(without), poll)) {
    return std::nullopt;
  }
  reduction.steps_.back().slacks = std::move(slacks);
  return reduction;
}

Reduction Reduction::none(const Constraints& constraints, const Costs& costs) {
  Reduction reduction;
  reduction.program_ = {constraints, costs};
  reduction.integers_ = find_integers(constraints, costs);
  return reduction;
}

bool Reduction::fix(const Constraints& constraints, const Costs& costs, std::vector<Fixing> fixings,
                    const Poll& poll) {
  Propagation propagation(constraints, costs, std::move(fixings));
  if (!propagation.run(poll)) return false;
  Step step{Bits(constraints.bits()), {}, {}};
  std::vector<Index> places;
  reserve_large(places, constraints.bits());
  places.assign(constraints.bits(), kGone);
  for (Index bit = 0; bit < places.size(); ++bit) {
    step.fixed.set(bit, propagation.fixing(bit) == Fixing::one);
    if (propagation.fixing(bit) != Fixing::open) continue;
    places[bit] = static_cast<Index>(step.origins.size());
    step.origins.push_back(bit);
  }
  std::optional<Constraints> rows = open_rows(constraints, propagation, places, step.origins, poll);
  if (!rows) return false;
  poll();
  program_ = {std::move(*rows), open_costs(costs, step.fixed, places, step.origins)};
  poll();
  integers_ = find_integers(program_.constraints, program_.costs);
  steps_.push_back(std::move(step));
  return true;
}

std::vector<Reduction::Slack> Reduction::take_slacks() {
  Constraints& constraints = program_.constraints;
  Costs& costs = program_.costs;
  double room = Costs::kLargestTotal;
  std::vector<Slack> slacks;
  for (IntegerBits& integer : lone_integers(program_, integers_)) {
    const auto [row, sign] = *constraints.columns[integer.bits[0]].begin();
    std::int64_t& lower = constraints.lower[row];
    std::int64_t& upper = constraints.upper[row];
    const double cost = costs.linear[integer.bits[0]];
    const Reach reach = reach_of(constraints.rows[row]);
    // Only an equation tells the slack's value, and the costs must stay exact.
    const double growth = std::abs(cost) * static_cast<double>(reach.most - reach.least);
    if (std::abs(sign) != 1 || (cost != 0 && lower != upper) || growth > room) continue;
    room -= growth;

    Slack slack{std::move(integer), {}, sign > 0 ? lower : -upper};
    for (const auto [bit, coefficient] : constraints.rows[row]) {
      if (constraints.columns[bit].size() == 1 && costs.pairs_at(bit).empty()) continue;
      slack.others.push_back({bit, sign * coefficient});
      costs.linear[bit] -= cost * static_cast<double>(sign * coefficient);
    }
    costs.constant += cost * static_cast<double>(slack.lower);
    if (sign > 0 && lower != -Constraints::kNoLimit) lower -= slack.integer.most();
    if (sign < 0 && upper != Constraints::kNoLimit) upper += slack.integer.most();
    slacks.push_back(std::move(slack));
  }
  return slacks;
}

Bits Reduction::restore(const Bits& small) const {
  Bits x = small;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    Bits large = step->fixed;
    for (Index bit = 0; bit < x.size(); ++bit) large.set(step->origins[bit], x[bit]);
    for (const Slack& slack : step->slacks) {
      std::int64_t missing = slack.lower;
      for (const auto [bit, coefficient] : slack.others) missing -= large[bit] ? coefficient : 0;
      slack.integer.assign(large, missing);
    }
    x = std::move(large);
  }
  return x;
}

Bits Reduction::project(const Bits& large) const {
  Bits small(program_.size());
  for (Index bit = 0; bit < small.size(); ++bit) small.set(bit, large[origin(bit)]);
  return small;
}

Index Reduction::origin(Index bit) const {
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) bit = step->origins[bit];
  return bit;
}

}  // namespace bitclimb
