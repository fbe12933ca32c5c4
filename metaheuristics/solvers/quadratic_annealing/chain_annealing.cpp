#include "chain.hpp"
#include "recombination.hpp"

namespace bitclimb::annealing {
namespace {

class ChainAnnealing final : public Metaheuristic {
 public:
  explicit ChainAnnealing(const Parameters& p)
      : form_(form_of(p)),
        temperatures_(Temperatures::from(p)),
        sweeps_(p.get<double>("sweeps")),
        growth_(p.get<double>("growth")) {}

  bool uses_threads() const override { return true; }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    const Couplings& couplings = couplings_ ? *couplings_ : couplings_.emplace(form_, run);
    run.in_parallel([&](Run& worker, std::size_t /*k*/) { anneal_in_rounds(couplings, worker); });
  }

 private:
  /// Each round anneals from the top, and then twice part of the way from the best so far.
  [[noreturn]] void anneal_in_rounds(const Couplings& couplings, Run& run) const {
    constexpr double kLongEnough = 20'000;
    Chain chain(couplings, run);
    const auto anneal = [&](double heat, double sweeps) {
      chain.anneal({temperatures_.part_way(heat), static_cast<std::size_t>(sweeps), 0.8, run});
      if (run.offer(chain.bits()) < run.best_score()) return;
      Bits polished = chain.bits();
      descend(form_, polished, run);
      if (polished != chain.bits()) run.offer(polished);
    };
    for (double sweeps = sweeps_;; sweeps *= sweeps < kLongEnough ? growth_ : 1) {
      anneal(1, sweeps);
      for (int reheat = 0; reheat < 2; ++reheat) {
        chain.move_to(run.best().bits());
        anneal(0.3 + 0.5 * run.random().uniform(), sweeps / 2);
      }
    }
  }

  const QuadraticForm& form_;
  Temperatures temperatures_;
  double sweeps_;
  double growth_;
  std::optional<Couplings> couplings_;
};

}  // namespace

void declare_chain_annealing(Registry& registry) {
  registry.add<ChainAnnealing>("chain_annealing",
                               "For dense Max-Cut and QUBO: anneals one solution, again and again.",
                               schedule_parameters({0.4, 0.03}, 60, 1.4));
}

}  // namespace bitclimb::annealing
