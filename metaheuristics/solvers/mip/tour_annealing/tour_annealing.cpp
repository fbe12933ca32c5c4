// Reversing or moving a stretch of a tour changes two or three distances, but most of its bits, so
// no search by a few flips comes near.

#include <algorithm>
#include <bitclimb/anneals.hpp>
#include <bitclimb/plugin.hpp>
#include <bitclimb/program_solver.hpp>
#include <cmath>

#include "tour.hpp"

namespace bitclimb::touring {
namespace {

constexpr double kFirstTourSweeps = 8;
/// Shorter stretches move to a new place far more often than longer ones.
constexpr std::size_t kLongestShortStretch = 3;

/// The cities in order. The last one stays where it is, so no stretch goes round the end.
class Route {
 public:
  explicit Route(const Tour& tour) : tour_(tour), is_symmetric_(tour.is_symmetric()) {}

  std::span<const Index> order() const { return std::span(stops_).subspan(1); }
  double length() const { return length_; }

  void assign(std::vector<Index> order) {
    std::rotate(order.begin(), std::ranges::max_element(order) + 1, order.end());
    stops_ = std::move(order);
    stops_.insert(stops_.begin(), stops_.back());
    length_ = 0;
    for (std::size_t k = 0; k + 1 < stops_.size(); ++k) length_ += leg(k, k + 1);
  }

  /// Draws a move, and makes it if it loses less than `limit`.
  void try_move(double limit, Random& random) {
    // Legs are numbered by the stop that they leave.
    const std::size_t legs = stops_.size() - 1;
    const std::uint64_t drawn = random.next();
    std::size_t first = (drawn & 0xffff) * legs >> 16;
    std::size_t last = (drawn >> 16 & 0xffff) * legs >> 16;
    if (first > last) std::swap(first, last);
    if (last - first < 2) return;
    const std::uint64_t kind = drawn >> 62;
    if (is_symmetric_ && kind < 2) return try_reversal(first, last, limit);
    const std::size_t most =
        kind == 0 ? last - first - 1 : std::min(last - first - 1, kLongestShortStretch);
    const std::size_t stretch = 1 + ((drawn >> 32 & 0xffff) * most >> 16);
    try_exchange(first, (drawn >> 48 & 1) != 0 ? first + stretch : last - stretch, last, limit);
  }

 private:
  double leg(std::size_t from, std::size_t to) const {
    return tour_.distance(stops_[from], stops_[to]);
  }
  auto after(std::size_t leg) { return stops_.begin() + static_cast<std::ptrdiff_t>(leg + 1); }

  /// Of the stretch between two legs: 2-opt.
  void try_reversal(std::size_t first, std::size_t last, double limit) {
    const double loss =
        leg(first, last) + leg(first + 1, last + 1) - leg(first, first + 1) - leg(last, last + 1);
    if (loss >= limit) return;
    std::reverse(after(first), after(last));
    length_ += loss;
  }

  /// Of the two stretches between three legs: Or-opt.
  void try_exchange(std::size_t first, std::size_t middle, std::size_t last, double limit) {
    const double loss = leg(first, middle + 1) + leg(last, first + 1) + leg(middle, last + 1) -
                        leg(first, first + 1) - leg(middle, middle + 1) - leg(last, last + 1);
    if (loss >= limit) return;
    std::rotate(after(first), after(middle), after(last));
    length_ += loss;
  }

  const Tour& tour_;
  bool is_symmetric_;
  /// It starts and ends at the last city.
  std::vector<Index> stops_;
  double length_ = 0;
};

/// A quarter of what two distances from a city mostly differ by, which is too hot.
double first_temperature_of(const Tour& tour) {
  double total = 0;
  for (Index city = 2; city < tour.cities(); ++city) {
    total += std::abs(tour.distance(city, city - 1) - tour.distance(city, city - 2));
  }
  return std::max(total / static_cast<double>(tour.cities()), 1.0) / 4;
}

class TourWalk {
 public:
  TourWalk(Tour tour, Random& random)
      : tour_(std::move(tour)),
        route_(tour_),
        anneals_(first_temperature_of(tour_), kFirstTourSweeps) {
    route_.assign(random.permutation(tour_.cities()));
  }

  [[noreturn]] void search(Incumbent& incumbent, Run& run) {
    try {
      while (true) {
        if (anneals_.is_over()) next_anneal(incumbent, run);
        sweep(run.random());
        incumbent.charge(kThermalDraws, run);
      }
    } catch (const Stop&) {
      propose(incumbent, run);
      throw;
    }
  }

 private:
  void sweep(Random& random) {
    const double temperature = anneals_.temperature();
    for (const float draw : metropolis_draws(random)) {
      route_.try_move(temperature * draw, random);
      if (anneals_.note(route_.length()))
        news_.assign(route_.order().begin(), route_.order().end());
    }
    anneals_.end_sweep();
  }

  void next_anneal(Incumbent& incumbent, Run& run) {
    propose(incumbent, run);
    run.count("tour_annealing.anneals");
    const Anneals::Start start = anneals_.next(run.random());
    route_.assign(start == Anneals::Start::from_the_best && incumbent.exists()
                      ? tour_.order_of(incumbent.bits())
                      : run.random().permutation(tour_.cities()));
  }

  void propose(Incumbent& incumbent, Run& run) {
    if (news_.empty()) return;
    const Bits x = tour_.bits_of(std::exchange(news_, {}));
    incumbent.propose(x, incumbent.program().costs.of(x), run);
  }

  Tour tour_;
  Route route_;
  Anneals anneals_;
  /// The shortest, until it has been proposed.
  std::vector<Index> news_;
};

class TourAnnealing final : public ProgramSolver {
 public:
  using ProgramSolver::ProgramSolver;

 private:
  bool suits(const BinaryProgram& program) const override {
    return walk_ || Tour::of(program).has_value();
  }

  void solve(Incumbent& incumbent, Run& run) override {
    if (std::optional<Tour> tour = walk_ ? std::nullopt : Tour::of(incumbent.program())) {
      walk_ = std::make_unique<TourWalk>(std::move(*tour), run.random());
    }
    walk_->search(incumbent, run);
  }

  std::unique_ptr<TourWalk> walk_;
};

}  // namespace
}  // namespace bitclimb::touring

BITCLIMB_PLUGIN(registry) {
  registry.add<bitclimb::touring::TourAnnealing>(
      "tour_annealing",
      "For an assignment of cities to steps, as a model or a QUBO: anneals with 2-opt and Or-opt.");
}
