#include "chain.hpp"
#include "recombination.hpp"

namespace bitclimb::annealing {
namespace {

/// Past this, a longer anneal gains less than another one.
constexpr double kLongEnough = 20'000;
/// The most that one anneal may take of the budget that is left, so that it ends cold.
constexpr double kBudgetShare = 0.8;
constexpr int kReheats = 2;

/// A reheat goes back from this share of the way to the first temperature, to that much more.
struct Heat {
  double least;
  double range;
};
/// Far enough to move whole groups of bits, and not so far as to forget the solution.
constexpr Heat kHeatFromTheBest{0.3, 0.5};
/// A cooler sweep has fewer flips, and these need not go far, since each goes on from the last.
constexpr Heat kHeatOfAWalk{0.2, 0.3};

class ChainAnnealing final : public Metaheuristic {
 public:
  explicit ChainAnnealing(const Parameters& p)
      : form_(form_of(p)),
        is_cut_(form_.is_cut()),
        schedule_(Schedule::from(p)),
        walk_(p.get<int>("walk")) {}

  bool uses_threads() const override { return true; }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    const Couplings& couplings = couplings_ ? *couplings_ : couplings_.emplace(form_, run);
    run.in_parallel([&](Run& worker, std::size_t /*k*/) { anneal_in_rounds(couplings, worker); });
  }

 private:
  /// Each round anneals from the top, then part of the way from where it is, and then from the
  /// best so far.
  [[noreturn]] void anneal_in_rounds(const Couplings& couplings, Run& run) const {
    Chain chain(couplings, run);
    const auto anneal = [&](Heat heat, double sweeps) {
      const double share = heat.least + heat.range * run.random().uniform();
      chain.anneal({schedule_.temperatures.part_way(share), static_cast<std::size_t>(sweeps),
                    kBudgetShare, run});
      if (!may_be_better(chain.bits(), run.best().bits())) return;
      finishing([&] { chain.polish(); }, [&] { run.offer(chain.bits()); });
    };
    for (double sweeps = schedule_.sweeps;; sweeps *= sweeps < kLongEnough ? schedule_.growth : 1) {
      anneal({1, 0}, sweeps);
      for (int step = 0; step < walk_; ++step) anneal(kHeatOfAWalk, sweeps);
      for (int reheat = 0; reheat < kReheats; ++reheat) {
        chain.move_to(run.best().bits());
        anneal(kHeatFromTheBest, sweeps / 2);
      }
    }
  }

  /// The run's full evaluation takes as long as many sweeps. Solutions that are near are compared
  /// sooner by the rows in which they differ.
  bool may_be_better(const Bits& x, const Bits& best) const {
    const Bits near = is_cut_ ? facing(best, x) : x;
    return near != best && gain_between(form_, best, near) >= 0;
  }

  const QuadraticForm& form_;
  bool is_cut_;
  Schedule schedule_;
  int walk_;
  std::optional<Couplings> couplings_;
};

}  // namespace

void declare_chain_annealing(Registry& registry) {
  std::vector<Parameter> parameters = Schedule{{0.4, 0.03}, 60, 1.4}.as_defaults();
  parameters.push_back(
      integer("walk", "Cooler anneals after each full one, each from where the last ended.")
          .defaults_to(0)
          .range(0, 1000)
          .tune(0, 10));
  registry.add<ChainAnnealing>("chain_annealing",
                               "For dense Max-Cut and QUBO: anneals one solution, again and again.",
                               std::move(parameters));
}

}  // namespace bitclimb::annealing
