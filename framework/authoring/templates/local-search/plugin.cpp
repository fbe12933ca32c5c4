#include <bitclimb/plugin.hpp>

namespace {

// One object serves one run, so it may remember things from call to call.
class MyComponent final : public bitclimb::LocalSearch {
 public:
  explicit MyComponent(const bitclimb::Parameters& p) : passes_(p.get<int>("passes")) {}

  // Must not leave x worse. The run counts each gain(), and stops the search at its budget.
  void improve(bitclimb::Solution& x, bitclimb::Run& run) override {
    bool improved = true;
    for (int pass = 0; pass < passes_ && improved; ++pass) {
      improved = false;
      for (const bitclimb::Index i : run.random().permutation(x.size())) {
        if (x.gain(i) > 0) {  // Positive is better, whether minimising or maximising.
          x.flip(i);
          improved = true;
        }
      }
    }
  }

 private:
  int passes_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<MyComponent>(
      "my_component", "Sweeps over the bits, and takes each flip that improves.",
      {bitclimb::integer("passes", "The most sweeps.").defaults_to(100).range(1, 1000)});
}
