#include <bitclimb/toolkit/presolve.hpp>
#include <bitclimb/toolkit/propagation.hpp>
#include <cmath>

#include "problem/reach.hpp"
#include "toolkit/plain_rows.hpp"

namespace bitclimb {
namespace {

constexpr Index kGone = ~Index{0};

/// Dual fixing: a bit takes a value that is no worse than the other in cost and in every row.
/// Returns whether it fixed any.
bool fix_dominated(const Constraints& constraints, const Costs& costs, Domains& domains,
                   const Poll& poll) {
  bool has_fixed = false;
  for (Index bit = 0; bit < constraints.bits(); ++bit) {
    poll.at(bit);
    if (domains.is_fixed(bit) || !costs.pairs_at(bit).empty()) continue;
    bool may_be_zero = costs.linear[bit] >= 0;
    bool may_be_one = costs.linear[bit] <= 0;
    for (const auto [row, coefficient] : constraints.columns[bit]) {
      if (domains.may_fall_short(row)) (coefficient > 0 ? may_be_zero : may_be_one) = false;
      if (domains.may_exceed(row)) (coefficient > 0 ? may_be_one : may_be_zero) = false;
      if (!may_be_zero && !may_be_one) break;
    }
    if (may_be_zero || may_be_one)
      has_fixed |= domains.narrow(bit, may_be_zero ? 0 : 1, may_be_zero ? 0 : 1);
  }
  return has_fixed;
}

/// Nothing if the constraints cannot be satisfied.
std::optional<Domains> propagated(const Constraints& constraints, const Costs& costs,
                                  const std::vector<Fixing>& fixings, const Poll& poll) {
  // Each round reads the whole program, and later ones fix little.
  constexpr int kMostRounds = 4;
  std::vector<std::int64_t> lower = large_vector<std::int64_t>(constraints.bits());
  std::vector<std::int64_t> upper = large_vector<std::int64_t>(constraints.bits());
  for (Index bit = 0; bit < lower.size(); ++bit) {
    lower[bit] = !fixings.empty() && fixings[bit] == Fixing::one ? 1 : 0;
    upper[bit] = !fixings.empty() && fixings[bit] == Fixing::zero ? 0 : 1;
  }
  Domains domains(constraints, constraints.rows, constraints.columns, std::move(lower),
                  std::move(upper));
  for (int round = 1; domains.propagate(poll); ++round) {
    if (round == kMostRounds || !fix_dominated(constraints, costs, domains, poll)) return domains;
  }
  return std::nullopt;
}

/// The rows over the open bits, which have new `places`. Nothing if they cannot hold.
std::optional<Constraints> open_rows(const Constraints& constraints, const Domains& domains,
                                     std::span<const Index> places, std::span<const Index> origins,
                                     const Poll& poll) {
  std::size_t entries = 0;
  for (const Index bit : origins) entries += constraints.columns[bit].size();
  PlainRows rows(std::min(constraints.rows.size(), entries), entries);
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    poll.at(row);
    if (!domains.may_fall_short(row) && !domains.may_exceed(row)) continue;
    std::int64_t fixed = 0;
    for (const auto [bit, coefficient] : constraints.rows[row]) {
      if (places[bit] != kGone) {
        rows.add(places[bit], coefficient);
      } else if (domains.lower(bit) == 1) {
        fixed += coefficient;
      }
    }
    constexpr std::int64_t kNone = Constraints::kNoLimit;
    if (!rows.end_row(domains.may_fall_short(row) ? constraints.lower[row] - fixed : -kNone,
                      domains.may_exceed(row) ? constraints.upper[row] - fixed : kNone)) {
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

std::optional<Presolve> Presolve::of(const Constraints& constraints, const Costs& costs,
                                     const std::vector<Fixing>& fixings, const Poll& poll) {
  Presolve presolve;
  if (!presolve.fix(constraints, costs, fixings, poll)) return std::nullopt;
  poll();
  std::vector<Slack> slacks = presolve.take_slacks();
  if (slacks.empty()) return presolve;

  const BinaryProgram widened = std::move(presolve.program_);
  std::vector<Fixing> without(widened.size(), Fixing::open);
  for (const Slack& slack : slacks) {
    for (const Index bit : slack.integer.bits) without[bit] = Fixing::zero;
  }
  if (!presolve.fix(widened.constraints, widened.costs, without, poll)) {
    return std::nullopt;
  }
  presolve.steps_.back().slacks = std::move(slacks);
  return presolve;
}

Presolve Presolve::none(const Constraints& constraints, const Costs& costs) {
  Presolve presolve;
  presolve.program_ = {constraints, costs};
  presolve.integers_ = find_integers(constraints, costs);
  return presolve;
}

bool Presolve::fix(const Constraints& constraints, const Costs& costs,
                   const std::vector<Fixing>& fixings, const Poll& poll) {
  const std::optional<Domains> domains = propagated(constraints, costs, fixings, poll);
  if (!domains) return false;
  Step step{Bits(constraints.bits()), {}, {}};
  std::vector<Index> places;
  reserve_large(places, constraints.bits());
  places.assign(constraints.bits(), kGone);
  for (Index bit = 0; bit < places.size(); ++bit) {
    step.fixed.set(bit, domains->lower(bit) == 1);
    if (domains->is_fixed(bit)) continue;
    places[bit] = static_cast<Index>(step.origins.size());
    step.origins.push_back(bit);
  }
  std::optional<Constraints> rows = open_rows(constraints, *domains, places, step.origins, poll);
  if (!rows) return false;
  poll();
  program_ = {std::move(*rows), open_costs(costs, step.fixed, places, step.origins)};
  poll();
  integers_ = find_integers(program_.constraints, program_.costs);
  steps_.push_back(std::move(step));
  return true;
}

std::vector<Presolve::Slack> Presolve::take_slacks() {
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

Bits Presolve::restore(const Bits& small) const {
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

Bits Presolve::project(const Bits& large) const {
  Bits small(program_.size());
  for (Index bit = 0; bit < small.size(); ++bit) small.set(bit, large[origin(bit)]);
  return small;
}

Index Presolve::origin(Index bit) const {
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) bit = step->origins[bit];
  return bit;
}

}  // namespace bitclimb
