// A plugin as it could be written for 0.1.0, which must compile and work for ever. Its names are
// those that later releases took for classes, kinds and components of their own.

#include <bitclimb/plugin.hpp>

using namespace bitclimb;

struct Crossover : Component {
  static constexpr std::string_view kKind = "crossover";
  virtual Bits mix(Bits a, const Bits& b, Random& random) = 0;
};

struct Selection final : Crossover {
  Bits mix(Bits a, const Bits& b, Random& random) override {
    for (std::size_t i = 0; i < a.size(); ++i) a.set(i, random.chance(0.9) ? a[i] : b[i]);
    return a;
  }
};

struct Neighbourhood final : Perturbation {
  void perturb(Solution& x, std::size_t /*strength*/, Run& run) override {
    x.flip(run.random().below(x.size()));
  }
};

struct Reach : Component {
  static constexpr std::string_view kKind = "neighbourhood";
};

struct Glance final : LocalSearch {
  explicit Glance(const Parameters& p) { p.make<Reach>("neighbourhood"); }
  void improve(Solution& x, Run& run) override { x.gain(run.random().below(x.size())); }
};

class Moves final : public Metaheuristic {
 public:
  explicit Moves(const Parameters& p) : crossover_(p.make<Crossover>("crossover")) {}

  void search(Run& run) override {
    run.look_at(run.random().bits(run.size()));
    while (true) {
      const Bits other = run.random().bits(run.size());
      run.look_at(crossover_->mix(run.best().bits(), other, run.random()));
    }
  }

 private:
  std::unique_ptr<Crossover> crossover_;
};

BITCLIMB_PLUGIN(registry) {
  registry.add<Selection>("balanced", "Mostly the first parent.");
  registry.add<Neighbourhood>("flip", "Flips one bit.");
  registry.add<Reach>("near", "Means nothing.");
  registry.add<Glance>("glance", "Looks at one neighbour.",
                       {component<Reach>("neighbourhood", "Where.")});
  registry.add<Moves>("tournament", "Crosses the best with random bits.",
                      {component<Crossover>("crossover", "How.").defaults_to("balanced")});
}
