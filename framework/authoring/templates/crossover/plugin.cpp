#include <bitclimb/plugin.hpp>

namespace {

// As an example: a uniform crossover that favours the better parent.
class MyComponent final : public bitclimb::Crossover {
 public:
  explicit MyComponent(const bitclimb::Parameters& p) : bias_(p.get<double>("bias")) {}

  // The caller evaluates the child. Draw random numbers only from run.random().
  bitclimb::Bits cross(const bitclimb::Solution& first, const bitclimb::Solution& second,
                       bitclimb::Run& run) override {
    const double from_first = first.score() > second.score() ? bias_ : 1 - bias_;
    bitclimb::Bits child = second.bits();
    for (std::size_t i = 0; i < child.size(); ++i) {
      if (first[i] != second[i] && run.random().chance(from_first)) child.flip(i);
    }
    return child;
  }

 private:
  double bias_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<MyComponent>(
      "my_component", "Takes most bits from the better parent.",
      {bitclimb::real("bias", "The better parent's share.").defaults_to(0.7).range(0, 1)});
}
