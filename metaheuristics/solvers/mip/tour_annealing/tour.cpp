#include "tour.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::touring {
namespace {

/// With fewer, there is nothing to reverse or to move.
constexpr std::size_t kFewestSteps = 5;
/// Costs that differ by this share of the longest distance differ by rounding. The tour's length
/// only guides the search, so that is safe.
constexpr double kSameCost = 1e-6;

}  // namespace

std::optional<Tour> Tour::of(const BinaryProgram& program) {
  if (program.costs.is_linear()) return std::nullopt;
  const std::vector<AssignmentRows> assignments = find_assignments(program.constraints);
  if (assignments.size() != 1) return std::nullopt;
  const AssignmentRows& rows = assignments.front();
  const std::size_t size = rows.first.size();
  if (size < kFewestSteps || rows.second.size() != size || program.size() != size * size ||
      program.constraints.rows.size() != 2 * size ||
      program.constraints.rows.entries() != 2 * size * size) {
    return std::nullopt;
  }
  std::optional<Tour> tour = along(program, rows.first, rows.second);
  return tour ? tour : along(program, rows.second, rows.first);
}

std::optional<Tour> Tour::along(const BinaryProgram& program, std::span<const Index> steps,
                                std::span<const Index> cities) {
  Tour tour;
  tour.steps_ = steps.size();
  tour.places_.resize(program.size());
  for (Index k = 0; k < steps.size(); ++k) {
    for (const Index bit : program.constraints.rows[steps[k]].indices) tour.places_[bit].step = k;
    for (const Index bit : program.constraints.rows[cities[k]].indices) tour.places_[bit].city = k;
  }
  if (!tour.order_steps(program.costs)) return std::nullopt;
  const auto none = static_cast<Index>(program.size());
  tour.bits_.assign(program.size(), none);
  for (Index bit = 0; bit < program.size(); ++bit) {
    tour.bits_[tour.places_[bit].step * tour.steps_ + tour.places_[bit].city] = bit;
  }
  const bool fits = std::ranges::count(tour.bits_, none) == 0 && tour.read_pairs(program.costs) &&
                    tour.read_ends(program.costs);
  return fits ? std::optional(std::move(tour)) : std::nullopt;
}

bool Tour::order_steps(const Costs& costs) {
  std::vector<std::vector<Index>> beside(steps_);
  for (Index bit = 0; bit < places_.size(); ++bit) {
    std::vector<Index>& own = beside[places_[bit].step];
    for (const Index other : costs.pairs[bit].indices) {
      const Place theirs = places_[other];
      if (theirs.step == places_[bit].step || theirs.city == places_[bit].city) continue;
      if (std::ranges::count(own, theirs.step) == 0) own.push_back(theirs.step);
      if (own.size() > 2) return false;
    }
  }
  auto at = static_cast<Index>(std::ranges::min_element(beside, {}, &std::vector<Index>::size) -
                               beside.begin());
  cities_ = steps_ + (beside[at].size() == 2 ? 0 : 1);
  const auto unnumbered = static_cast<Index>(steps_);
  std::vector<Index> numbers(steps_, unnumbered);
  numbers[at] = 0;
  for (Index number = 1; number < steps_; ++number) {
    const auto next =
        std::ranges::find(beside[at], unnumbered, [&](Index step) { return numbers[step]; });
    if (next == beside[at].end()) return false;
    numbers[at = *next] = number;
  }
  for (Place& place : places_) place.step = numbers[place.step];
  return true;
}

bool Tour::read_pairs(const Costs& costs) {
  distances_.assign(cities_ * cities_, 0);
  std::vector<double> line(steps_);
  const std::size_t legs = cities_ == steps_ ? steps_ : steps_ - 1;
  for (std::size_t step = 0; step < legs; ++step) {
    for (std::size_t city = 0; city < steps_; ++city) {
      std::ranges::fill(line, 0);
      for (const auto [other, cost] : costs.pairs[bit_at(step, city)]) {
        if (places_[other].step == (step + 1) % steps_) line[places_[other].city] = cost;
      }
      line[city] = 0;
      const auto known = distances_.begin() + static_cast<std::ptrdiff_t>(city * cities_);
      if (step == 0) std::ranges::copy(line, known);
      if (!std::equal(line.begin(), line.end(), known)) return false;
    }
  }
  return true;
}

/// Linear costs may tell the cities apart only at the ends of a path. Those that add up alike in
/// every tour do not matter.
bool Tour::read_ends(const Costs& costs) {
  const auto extra = [&](std::size_t step, std::size_t city) {
    return costs.linear[bit_at(step, city)] - costs.linear[bit_at(1, city)];
  };
  const double tolerance = kSameCost * std::abs(*std::ranges::max_element(
                                           distances_, {}, [](double d) { return std::abs(d); }));
  const bool is_path = cities_ > steps_;
  for (std::size_t step = is_path ? 1 : 0; step < steps_ - (is_path ? 1 : 0); ++step) {
    for (std::size_t city = 1; city < steps_; ++city) {
      if (std::abs(extra(step, city) - extra(step, 0)) > tolerance) return false;
    }
  }
  for (std::size_t city = 0; is_path && city < steps_; ++city) {
    // Each tour leaves the last city once and comes back once, so a constant on either is free.
    distances_[steps_ * cities_ + city] = extra(0, city) - extra(0, 0);
    distances_[city * cities_ + steps_] = extra(steps_ - 1, city) - extra(steps_ - 1, 0);
  }
  return true;
}

bool Tour::is_symmetric() const {
  for (Index from = 0; from < steps_; ++from) {
    for (Index to = 0; to < from; ++to) {
      if (distance(from, to) != distance(to, from)) return false;
    }
  }
  return true;
}

Bits Tour::bits_of(std::span<const Index> order) const {
  const std::size_t first =
      cities_ > steps_ ? std::ranges::find(order, steps_) - order.begin() + 1 : 0;
  Bits x(places_.size());
  for (std::size_t step = 0; step < steps_; ++step)
    x.flip(bit_at(step, order[(first + step) % cities_]));
  return x;
}

std::vector<Index> Tour::order_of(const Bits& x) const {
  const auto unfilled = static_cast<Index>(steps_);
  std::vector<Index> order(cities_, unfilled);
  Bits is_visited(steps_);
  for (Index bit = 0; bit < x.size(); ++bit) {
    const auto [step, city] = places_[bit];
    if (!x[bit] || order[step] != unfilled || is_visited[city]) continue;
    order[step] = city;
    is_visited.flip(city);
  }
  for (Index step = 0, city = 0; step < steps_; ++step) {
    if (order[step] != unfilled) continue;
    while (is_visited[city]) ++city;
    order[step] = city++;
  }
  return order;
}

}  // namespace bitclimb::touring
