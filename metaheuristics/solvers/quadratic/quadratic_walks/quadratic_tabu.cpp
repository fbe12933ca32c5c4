// The one-flip tabu search of Glover, Kochenberger and Alidaee (1998), in which one pass of vector
// code makes a flip and finds the next.

#include <bit>

#include "position.hpp"

namespace bitclimb::walks {
namespace {

/// Tenures are drawn up to a limit, and each call draws that limit, evenly in its logarithm, from
/// this to a quarter of the bits or that many. Penalties want long ones, and dense objectives
/// short.
constexpr double kShortestLimit = 8;
constexpr double kLongestLimit = 250;
/// A scan takes as long as another search takes for one candidate in this many bits.
constexpr std::size_t kBitsForACandidate = 32;

template <class Number>
class TabuWalk {
 public:
  TabuWalk(const QuadraticForm& form, Run& run) : at_(form, run), free_from_(form.size()) {}

  /// Offers the best solution that it passes, if that is better than the start.
  void walk(const Bits& start, std::size_t tenure, std::uint64_t patience, Run& run) {
    releases_.resize(std::bit_ceil(tenure + 1));
    for (std::vector<Index>& due : releases_) due.clear();
    for (Index bit = 0; bit < start.size(); ++bit) at_.set_barred(bit, false);
    at_.move_to(start, run);
    best_ = start;
    try {
      step_until_idle(tenure, patience, run);
    } catch (const Stop&) {
      if (best_ != start) run.offer(best_);
      throw;
    }
    if (best_ != start) run.offer(best_);
  }

 private:
  void step_until_idle(std::size_t tenure, std::uint64_t patience, Run& run) {
    Random& random = run.random();
    const std::size_t mask = releases_.size() - 1;
    double least_cost = at_.cost();
    Least<Number> least = at_.scan();
    for (std::uint64_t step = 0, improved_at = 0; step - improved_at < patience; ++step) {
      const bool aspires = at_.cost() + static_cast<double>(least.overall) < least_cost;
      const Index bit = aspires || least.allowed == Position<Number>::kHighest
                            ? at_.find(least.overall, Among::all, random)
                            : at_.find(least.allowed, Among::allowed, random);
      run.charge(at_.work_of_flip(bit) + at_.bits().size() / kBitsForACandidate);
      for (const Index due : releases_[step & mask]) {
        if (free_from_[due] == step) at_.set_barred(due, false);
      }
      releases_[step & mask].clear();
      // From half of the limit up, so that it cannot cycle.
      free_from_[bit] = step + tenure - random.below(tenure / 2 + 1);
      releases_[free_from_[bit] & mask].push_back(bit);
      at_.set_barred(bit, true);
      least = at_.flip_and_scan(bit);
      if (at_.cost() < least_cost) {
        least_cost = at_.cost();
        best_ = at_.bits();
        improved_at = step;
      }
    }
  }

  Position<Number> at_;
  Bits best_;
  std::vector<std::uint64_t> free_from_;
  /// By step, going round.
  std::vector<std::vector<Index>> releases_;
};

class QuadraticTabu final : public LocalSearch {
 public:
  explicit QuadraticTabu(const Parameters& p)
      : walk_(form_for(p)),
        tenure_(p.get_or<std::size_t>("tenure", 0)),
        patience_(p.get_or("patience",
                           std::clamp<std::uint64_t>(10 * p.problem().size(), 100, 20'000))) {}

  void improve(Solution& x, Run& run) override {
    const std::size_t tenure = tenure_ > 0 ? tenure_ : draw_tenure(run.size(), run.random());
    walk_.visit(run, [&](auto& walk) {
      run.within({}, x, [&] { walk.walk(x.bits(), tenure, patience_, run); });
    });
  }

 private:
  static std::size_t draw_tenure(std::size_t size, Random& random) {
    const double longest = std::clamp(static_cast<double>(size) / 4, 2.0, kLongestLimit);
    const double shortest = std::min(kShortestLimit, longest);
    return static_cast<std::size_t>(
        shortest * portable_exp(random.uniform() * portable_log(longest / shortest)));
  }

  NarrowestWalk<TabuWalk<std::int32_t>, TabuWalk<double>> walk_;
  std::size_t tenure_;
  std::uint64_t patience_;
};

}  // namespace

void declare_quadratic_tabu(Registry& registry) {
  registry.add<QuadraticTabu>(
      "quadratic_tabu",
      "For Max-Cut and QUBO, dense ones above all: tabu search by single flips, in vector code.",
      {integer("tenure",
               "A flipped bit is tabu for half of this many steps to all. By default each call "
               "draws it, from 8 to n/4 or 250.")
           .optional()
           .range(1, 1e6)
           .tune(4, 100),
       integer("patience",
               "Steps without a new best before it returns. By default 10n, from 100 to 20,000.")
           .optional()
           .range(1)
           .tune(100, 100'000)});
}

}  // namespace bitclimb::walks
