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

/// Counts what its local search makes of the starts that a single flip would improve.
struct Watched final : LocalSearch {
  explicit Watched(const Parameters& p) : inner(p.make<LocalSearch>("local_search")) {}

  void improve(Solution& x, Run& run) override {
    bool is_easy = false;
    for (Index bit = 0; bit < x.size() && !is_easy; ++bit) is_easy = x.gain(bit) > 0;
    const Score before = x.score();
    inner->improve(x, run);
    if (is_easy) run.count(x.score() > before ? "watched.improved" : "watched.missed");
  }

  std::unique_ptr<LocalSearch> inner;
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
  registry.add<Watched>("watched", "Counts.", {component<LocalSearch>("local_search", "Any.")});
  registry.add<SpySelection>("spy_selection", "The first member, and any other.");
}
