// After NuPBO (Chu and others, 2023). It descends on the cost and the rows' excesses together, and at
// each local optimum adds weight to whichever of them falls short.

#include <cmath>

#include "scores.hpp"

namespace bitclimb::weighting {
namespace {

/// Smaller gains are rounding errors, as weights start at 1.
constexpr double kLeastGain = 1e-6;
const std::size_t kMostGainersCompared = env("PG", 50);
const std::size_t kMostMendersCompared = env("PM", 100);
const double kRandomWalk = env("PR", 0.001);
const double kCostStep = env("PC", 1);
const double kGrow = env("PW", 1.0);
const double kDecay = env("PD", 1.0);
const int kMode = env("PX", 0);
const int kTabu = env("PT", 0);

class PenaltyWalk final : public Walk {
 public:
  PenaltyWalk(const BinaryProgram& program, const Bits& x) : Walk(program, x), gainers_(x.size()) {
    double total = 0;
    double count = 0;
    for (Index bit = 0; bit < x.size(); ++bit) {
      double size = std::abs(program.costs.linear[bit]);
      double pairs = 0;
      for (const double cost : program.costs.pairs_at(bit).values) pairs += cost * cost;
      size += std::sqrt(pairs);
      total += size;
      count += size > 0 ? 1 : 0;
    }
    per_cost_ = total > 0 ? count / total : 0;
    cost_weight_ = env("P0", 0.01) * per_cost_;
    for (Index bit = 0; bit < x.size(); ++bit) notice(bit);
  }

  void step(double best, Random& random) override {
    std::optional<Index> chosen = choose_gainer(random);
    if (!chosen) {
      add_weights(best);
      chosen = choose_escape(random);
    }
    if (chosen) flip(*chosen);
  }

  void move_to(const Bits& x) override {
    for (Index bit = 0; bit < x.size(); ++bit) {
      if (x[bit] != scores_.bits()[bit]) flip(bit);
    }
  }

 private:
  double gain(Index bit) const { return scores_.relief(bit) + cost_weight_ * scores_.saving(bit); }
  void notice(Index bit) {
    if (gain(bit) > kLeastGain && !gainers_.has(bit)) gainers_.add(bit);
  }
  void flip(Index bit) {
    scores_.flip(bit, [&](Index other) { notice(other); });
    notice(bit);
  }

  struct Choice {
    std::optional<Index> bit;
    double gain = -HUGE_VAL;
  };
  void consider(Index bit, Choice& choice) const {
    const double own = gain(bit);
    if (own < choice.gain - kLeastGain) return;
    if (own > choice.gain + kLeastGain || scores_.flipped_at(bit) < scores_.flipped_at(*choice.bit)) choice = {bit, own};
  }

  /// The list has every bit that gains, and others until they are drawn.
  std::optional<Index> choose_gainer(Random& random) {
    Choice choice;
    std::size_t compared = 0;
    while (gainers_.all().size() > kMostGainersCompared && compared < kMostGainersCompared) {
      const Index bit = gainers_.all()[random.below(gainers_.all().size())];
      if (gain(bit) <= kLeastGain) {
        gainers_.remove(bit);
      } else {
        ++compared;
        consider(bit, choice);
      }
    }
    for (std::size_t k = compared < kMostGainersCompared ? gainers_.all().size() : 0; k-- > 0; ++compared) {
      const Index bit = gainers_.all()[k];
      if (gain(bit) <= kLeastGain) {
        gainers_.remove(bit);
      } else if (scores_.flipped_at(bit) + kTabu <= scores_.flips() || scores_.flipped_at(bit) == 0) {
        consider(bit, choice);
      }
    }
    scores_.add_work(2 * compared);
    return choice.bit;
  }

  void add_weights(double best) {
    for (const Index row : scores_.state().broken()) {
      scores_.add_weight(row, increment_, [&](Index bit) { notice(bit); });
    }
    const bool wants = kMode == 0 ? scores_.state().broken().empty() : scores_.cost() >= best;
    if (wants) {
      cost_weight_ += kCostStep * increment_ * per_cost_;
      for (const Index bit : scores_.savers()) notice(bit);
      scores_.add_work(scores_.savers().size());
    }
    increment_ *= kGrow;
    if (increment_ > 1000) {
      scores_.scale_weights(1 / increment_);
      cost_weight_ /= increment_;
      increment_ = 1;
      for (Index bit = 0; bit < scores_.bits().size(); ++bit) notice(bit);
    }
  }

  std::optional<Index> choose_escape(Random& random) {
    const RowState& state = scores_.state();
    if (state.broken().empty()) {
      const std::span<const Index> savers = scores_.savers();
      return savers.empty() ? random.below(scores_.bits().size()) : savers[random.below(savers.size())];
    }
    const Index row = state.broken()[random.below(state.broken().size())];
    const auto slots = state.mending(row, state.sum(row));
    if (slots.empty()) return random.below(scores_.bits().size());
    if (random.chance(kRandomWalk)) return slots[random.below(slots.size())].bit;
    const std::size_t count = std::min(slots.size(), kMostMendersCompared);
    Choice choice;
    for (std::size_t k = 0; k < count; ++k) {
      const Index bit = slots[count == slots.size() ? k : random.below(slots.size())].bit;
      if (scores_.flipped_at(bit) + kTabu <= scores_.flips() || scores_.flipped_at(bit) == 0) consider(bit, choice);
    }
    scores_.add_work(count);
    return choice.bit;
  }

  BitList gainers_;
  /// One over the size of a typical cost.
  double per_cost_;
  double cost_weight_;
  double increment_ = 1;
};

}  // namespace

std::unique_ptr<Walk> make_penalty_walk(const BinaryProgram& program, const Bits& x) {
  return std::make_unique<PenaltyWalk>(program, x);
}

}  // namespace bitclimb::weighting
