// A plugin whose components only tell a test what they are given.

#include <bitclimb/breeding.hpp>
#include <bitclimb/plugin.hpp>

#include "support/spy.hpp"

namespace {

using namespace bitclimb;

struct SpySearch final : LocalSearch {
  void improve(Solution& x, Run& run) override {
    run.problem().view<testing::Spy>()->on_improve(x);
  }
};

struct SpySelection final : Selection {
  Parents select(std::span<const Solution> population, Run& run) override {
    run.problem().view<testing::Spy>()->on_select(population);
    return {0, 1 + run.random().below(population.size() - 1)};
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<SpySearch>("spy", "Changes nothing.");
  registry.add<SpySelection>("spy_selection", "The first member, and any other.");
}
