// Memoisation for any search: a solution that has been evaluated once costs no further call of the
// objective.

#include "expensive.hpp"

namespace bitclimb::expensive {
namespace {

class Remember final : public Metaheuristic {
 public:
  explicit Remember(const Parameters& p) : search_(p.make<Metaheuristic>("search")) {}

  void search(Run& run) override {
    run.remembering([&] { search_->search(run); });
  }

 private:
  std::unique_ptr<Metaheuristic> search_;
};

}  // namespace
}  // namespace bitclimb::expensive

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<expensive::Remember>(
      "remember", "Gives any search a memory of every score, so that its repeats cost nothing.",
      {component<Metaheuristic>("search", "The search.").defaults_to("blga")});
  expensive::declare_by_cost(registry);
  expensive::declare_subset_search(registry);
  expensive::declare_exhaustive(registry);
}
