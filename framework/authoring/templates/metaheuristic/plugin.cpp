#include <bitclimb/plugin.hpp>

namespace {

class MyComponent final : public bitclimb::Metaheuristic {
 public:
  explicit MyComponent(const bitclimb::Parameters& p)
      : local_search_(p.make<bitclimb::LocalSearch>("local_search")),
        rate_(p.get<double>("rate")) {}

  // The loop needs no end: the run stops it at the budget, and keeps the best solution.
  void search(bitclimb::Run& run) override {
    while (true) {
      bitclimb::Bits bits = run.has_best() ? run.best().bits() : run.random().bits(run.size());
      for (std::size_t i = 0; i < bits.size(); ++i) {
        if (run.random().chance(rate_)) bits.flip(i);
      }
      bitclimb::Solution x = run.evaluate(bits);
      local_search_->improve(x, run);
    }
  }

 private:
  std::unique_ptr<bitclimb::LocalSearch> local_search_;
  double rate_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<MyComponent>(
      "my_component", "Mutates the best solution so far, and improves the result.",
      {bitclimb::component<bitclimb::LocalSearch>("local_search", "Improves each mutant.")
           .defaults_to("blga"),
       bitclimb::real("rate", "The chance that a bit is flipped.").defaults_to(0.1).range(0, 1)});
}
