// Simulated annealing for Max-Cut and QUBO with a new kind of move, which flips both ends of an
// edge. The toolkit supplies the cooling, the deltas, the budget and the best solution.

#include <array>
#include <bitclimb/toolkit/annealing.hpp>
#include <bitclimb/toolkit/local_fields.hpp>

namespace {

using namespace bitclimb;

class EdgeWalk final : public Walk {
 public:
  explicit EdgeWalk(const Parameters& p)
      : fields_(quadratic_form_for(p)), pairs_(p.get<double>("pairs")) {}

  void move_to(const Bits& x) override { fields_.move_to(x); }
  Bits bits() const override { return fields_.bits(); }
  double cost() const override { return fields_.cost(); }

  bool try_move(double limit, Random& random) override {
    std::array<Index, 2> bits = {random.below(fields_.bits().size())};
    const std::span<const Index> neighbours = fields_.neighbours(bits[0]);
    const bool is_pair = !neighbours.empty() && random.chance(pairs_);
    if (is_pair) bits[1] = neighbours[random.below(neighbours.size())];

    const std::span<const Index> move(bits.data(), is_pair ? 2 : 1);
    if (fields_.delta(move) > limit) return false;
    for (const Index bit : move) {
      fields_.flip(bit);
      add_work(fields_.work_of_flip(bit));
    }
    return true;
  }

 private:
  LocalFields<> fields_;
  double pairs_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  const Parameter pairs = real("pairs", "The share of the moves that flip both ends of an edge.")
                              .defaults_to(0.3)
                              .range(0, 1);
  registry.add<Annealer<EdgeWalk>>("edge_annealing", "Anneals with single flips and with edges.",
                                   AnnealingLoop::parameters(10, {pairs}));
}
