#include <bitclimb/plugin.hpp>

namespace {

// As an example: each move flips a run of adjacent bits, from one bit up to `longest`.
class MyComponent final : public bitclimb::Neighbourhood {
 public:
  explicit MyComponent(const bitclimb::Parameters& p) : longest_(p.get<std::size_t>("longest")) {}

  // Called for each new solution, before any of its moves is asked for.
  std::uint64_t count(const bitclimb::Bits& x) override { return x.size() * longest_; }

  // Lists the distinct bits of move k. Leaving `flips` empty says that k is no move.
  void get(const bitclimb::Bits& x, std::uint64_t k, bitclimb::Random& /*random*/,
           std::vector<bitclimb::Index>& flips) override {
    const std::size_t first = k / longest_;
    const std::size_t last = first + k % longest_;
    if (last >= x.size()) return;
    for (auto bit = static_cast<bitclimb::Index>(first); bit <= last; ++bit) flips.push_back(bit);
  }

 private:
  std::size_t longest_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<MyComponent>(
      "my_component", "Each move flips a short run of adjacent bits.",
      {bitclimb::integer("longest", "The most bits in a move.").defaults_to(3).range(1, 100)});
}
