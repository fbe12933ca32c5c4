// After NuPBO (Chu and others, 2023). It descends on the cost and the rows' excesses together, and
// at each local optimum adds weight to the broken rows, or if there are none, to the cost.

#include "walk.hpp"

namespace bitclimb::weighting {
namespace {

/// Smaller gains are rounding errors, as weights start at 1.
constexpr double kLeastGain = 1e-6;
/// Of more bits that gain, and of more that could repair a row, it compares this many at random.
constexpr std::size_t kMostGainersCompared = 30;
constexpr std::size_t kMostRepairersCompared = 100;

/// One over the size of a typical saving.
double per_typical_cost(const Costs& costs) {
  double total = 0;
  double count = 0;
  for (Index bit = 0; bit < costs.linear.size(); ++bit) {
    double squares = 0;
    for (const double cost : costs.pairs_at(bit).values) squares += cost * cost;
    const double size = std::abs(costs.linear[bit]) + std::sqrt(squares);
    total += size;
    count += size > 0 ? 1 : 0;
  }
  return total > 0 ? count / total : 0;
}

class PenaltyWalk final : public Walk {
 public:
  PenaltyWalk(const BinaryProgram& program, Scores& scores, Temper temper)
      : scores_(scores),
        temper_(temper),
        gainers_(program.size()),
        per_cost_(per_typical_cost(program.costs)),
        cost_weight_(temper.thrift * per_cost_) {
    for (Index bit = 0; bit < program.size(); ++bit) notice(bit);
  }

  void step(double /*best*/, Random& random) override {
    std::optional<Index> chosen = choose_gainer(random);
    if (!chosen) {
      add_weights();
      chosen = choose_escape(random);
    }
    if (!chosen) return;
    scores_.flip(*chosen, [&](Index other) { notice(other); });
    notice(*chosen);
  }

 private:
  double gain(Index bit) const { return scores_.relief(bit) + cost_weight_ * scores_.saving(bit); }
  void notice(Index bit) {
    if (gain(bit) > kLeastGain && !gainers_.contains(bit)) gainers_.add(bit);
  }
  void consider(Index bit, Choice& choice) const {
    const std::uint64_t flipped_at = scores_.flipped_at(bit);
    if (flipped_at == 0 || flipped_at + temper_.tenure <= scores_.flips())
      choice.consider(bit, gain(bit));
  }

  /// The list has every bit that gains, and others until they are looked at.
  std::optional<Index> choose_gainer(Random& random) {
    Choice choice(scores_);
    std::size_t compared = 0;
    const auto look_at = [&](Index bit) {
      if (gain(bit) <= kLeastGain) return gainers_.remove(bit);
      ++compared;
      consider(bit, choice);
    };
    while (gainers_.items().size() > kMostGainersCompared && compared < kMostGainersCompared) {
      look_at(gainers_.any(random));
    }
    for (std::size_t k = compared < kMostGainersCompared ? gainers_.items().size() : 0; k-- > 0;) {
      look_at(gainers_.items()[k]);
    }
    scores_.add_work(2 * compared);
    return choice.bit();
  }

  void add_weights() {
    for (const Index row : scores_.state().broken()) {
      scores_.add_weight(row, [&](Index bit) { notice(bit); });
    }
    if (scores_.state().broken().empty()) {
      cost_weight_ += per_cost_;
      for (const Index bit : scores_.savers()) notice(bit);
      scores_.add_work(scores_.savers().size());
    }
  }

  std::optional<Index> choose_escape(Random& random) {
    const RowState& state = scores_.state();
    if (state.broken().empty()) {
      const std::span<const Index> savers = scores_.savers();
      return savers.empty() ? random.below(state.bits().size())
                            : savers[random.below(savers.size())];
    }
    const Index row = state.broken()[random.below(state.broken().size())];
    const auto slots = state.repairing(row, state.sum(row));
    if (slots.empty()) return random.below(state.bits().size());
    if (random.chance(temper_.noise)) return slots[random.below(slots.size())].bit;
    Choice choice(scores_);
    scores_.add_work(visit_some(slots, kMostRepairersCompared, random,
                                [&](const RowState::Slot& slot) { consider(slot.bit, choice); }));
    return choice.bit();
  }

  Scores& scores_;
  Temper temper_;
  IndexSet gainers_;
  double per_cost_;
  double cost_weight_;
};

}  // namespace

std::unique_ptr<Walk> make_penalty_walk(const BinaryProgram& program, Scores& scores,
                                        Temper temper) {
  return std::make_unique<PenaltyWalk>(program, scores, temper);
}

}  // namespace bitclimb::weighting
