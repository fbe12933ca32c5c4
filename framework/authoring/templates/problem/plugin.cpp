#include <bitclimb/plugin.hpp>

namespace {

// A problem is shared between threads, so it must never change.
// For speed, also override make_evaluator() and return an IncrementalEvaluator.
class MyComponent final : public bitclimb::Problem {
 public:
  explicit MyComponent(const bitclimb::Parameters& p)
      : bitclimb::Problem(p.get<std::size_t>("size"), bitclimb::Sense::min) {}

  // As an example: the energy of a sequence, which is low when it is unlike its own shifts.
  double value(const bitclimb::Bits& x) const override {
    double energy = 0;
    for (std::size_t shift = 1; shift < x.size(); ++shift) {
      int correlation = 0;
      for (std::size_t i = shift; i < x.size(); ++i) correlation += x[i] == x[i - shift] ? 1 : -1;
      energy += correlation * correlation;
    }
    return energy;
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<MyComponent>(
      "my_component", "Sequences of low autocorrelation.",
      {bitclimb::integer("size", "The number of bits.").defaults_to(40).range(1, 10000)});
}
