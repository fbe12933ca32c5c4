#include <bitclimb/plugin.hpp>

namespace {

// As an example: a random member, and the one that is least like it.
class MyComponent final : public bitclimb::Selection {
 public:
  // Returns two different positions. The population has at least two members.
  Parents select(std::span<const bitclimb::Solution> population, bitclimb::Run& run) override {
    const std::size_t first = run.random().below(population.size());
    const auto apart = [&](std::size_t member) {
      return bitclimb::distance(population[first].bits(), population[member].bits());
    };
    std::size_t second = first == 0 ? 1 : 0;
    for (std::size_t member = 0; member < population.size(); ++member) {
      if (apart(member) > apart(second)) second = member;
    }
    return {first, second};
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<MyComponent>("my_component", "Mates a random member with its opposite.");
}
