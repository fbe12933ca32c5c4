// A plugin whose components have the names of built-in ones, and which has a kind of its own.

#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

struct Mixer : Component {
  static constexpr std::string_view kKind = "mixer";

  virtual Bits mix(Bits a, const Bits& b, Random& random) {
    for (std::size_t i = 0; i < a.size(); ++i) a.set(i, random.chance(0.9) ? a[i] : b[i]);
    return a;
  }
};

struct OneFlip final : Perturbation {
  void perturb(Solution& x, std::size_t /*strength*/, Run& run) override {
    x.flip(run.random().below(x.size()));
  }
};

class Mixing final : public Metaheuristic {
 public:
  explicit Mixing(const Parameters& p) : mixer_(p.make<Mixer>("mixer")) {}

  void search(Run& run) override {
    run.look_at(run.random().bits(run.size()));
    while (true) {
      const Bits other = run.random().bits(run.size());
      run.look_at(mixer_->mix(run.best().bits(), other, run.random()));
    }
  }

 private:
  std::unique_ptr<Mixer> mixer_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Mixer>("balanced", "Mostly the first parent.");
  registry.add<OneFlip>("flip", "Flips one bit.");
  registry.add<Mixing>("tournament", "Mixes the best solution with random bits.",
                       {component<Mixer>("mixer", "How.").defaults_to("balanced")});
}
