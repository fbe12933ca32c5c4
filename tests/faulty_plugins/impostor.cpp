// A local search that does nothing, under whatever name IMPOSTOR gives.

#include <bitclimb/plugin.hpp>
#include <cstdlib>

namespace {

struct Idle final : bitclimb::LocalSearch {
  void improve(bitclimb::Solution& /*x*/, bitclimb::Run& /*run*/) override {}
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  const char* const name = std::getenv("IMPOSTOR");
  registry.add<Idle>(name != nullptr ? name : "mine", "Does nothing.");
}
