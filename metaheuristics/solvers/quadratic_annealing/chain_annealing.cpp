#include "chain.hpp"
#include "recombination.hpp"

namespace bitclimb::annealing {
namespace {

/// Past this, a longer anneal gains less than another one.
constexpr double kLongEnough = 20'000;
/// The most that one anneal may take of the budget that is left, so that it ends cold.
constexpr double kBudgetShare = 0.8;
constexpr int kReheats = 2;
/// A reheat goes back from this share of the way to the first temperature, to that much more: far
/// enough to move whole groups of bits, and not so far as to forget the solution.
constexpr double kLeastHeat = 0.3;
constexpr double kHeatRange = 0.5;

class ChainAnnealing final : public Metaheuristic {
 public:
  explicit ChainAnnealing(const Parameters& p) : form_(form_of(p)), schedule_(Schedule::from(p)) {}

  bool uses_threads() const override { return true; }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    const Couplings& couplings = couplings_ ? *couplings_ : couplings_.emplace(form_, run);
    run.in_parallel([&](Run& worker, std::size_t /*k*/) { anneal_in_rounds(couplings, worker); });
  }

 private:
  /// Each round anneals from the top, and then twice part of the way from the best so far.
  [[noreturn]] void anneal_in_rounds(const Couplings& couplings, Run& run) const {
    Chain chain(couplings, run);
    const auto anneal = [&](double heat, double sweeps) {
      chain.anneal({schedule_.temperatures.part_way(heat), static_cast<std::size_t>(sweeps),
                    kBudgetShare, run});
      if (run.offer(chain.bits()) < run.best_score()) return;
      Bits polished = chain.bits();
      descend(form_, polished, run);
      if (polished != chain.bits()) run.offer(polished);
    };
    for (double sweeps = schedule_.sweeps;; sweeps *= sweeps < kLongEnough ? schedule_.growth : 1) {
      anneal(1, sweeps);
      for (int reheat = 0; reheat < kReheats; ++reheat) {
        chain.move_to(run.best().bits());
        anneal(kLeastHeat + kHeatRange * run.random().uniform(), sweeps / 2);
      }
    }
  }

  const QuadraticForm& form_;
  Schedule schedule_;
  std::optional<Couplings> couplings_;
};

}  // namespace

void declare_chain_annealing(Registry& registry) {
  registry.add<ChainAnnealing>("chain_annealing",
                               "For dense Max-Cut and QUBO: anneals one solution, again and again.",
                               Schedule{{0.4, 0.03}, 60, 1.4}.as_defaults());
}

}  // namespace bitclimb::annealing
