// After the row weighting local search of Gao, Yao, Weise and Li (2015). It stays just below the
// best cost: it buys a bit that mends a broken row, and sells those that are missed the least.

#include <cmath>

#include "scores.hpp"

namespace bitclimb::weighting {
namespace {

/// Of longer lists, it compares this many at random.
const std::size_t kMostSellersCompared = env("XS", 100);
const std::size_t kMostBuyersCompared = env("XB", 200);
const std::uint64_t kTen = env("XT", 3);

class ExchangeWalk final : public Walk {
 public:
  ExchangeWalk(const BinaryProgram& program, const Bits& x) : Walk(program, x), may_buy_(x.size(), 1) {
    for (const double cost : program.costs.linear) per_cost_.push_back(1 / std::abs(cost));
  }

  void step(double best, Random& random) override {
    const std::span<const Index> broken = scores_.state().broken();
    if (broken.empty()) {
      if (!scores_.savers().empty()) flip(choose_seller(scores_.flips() + 1, random));
      return;
    }
    const std::optional<Index> bought = choose_buyer(broken[random.below(broken.size())], random);
    if (!bought) return;
    const std::uint64_t before = scores_.flips();
    if (env_order_) {
    while (!scores_.savers().empty() && scores_.cost() - scores_.saving(*bought) >= best) {
      flip(choose_seller(std::exchange(last_buy_, last_buy_), random));
    }
    flip(*bought);
    last_buy_ = scores_.flips();
    } else {
    flip(*bought);
    while (!scores_.savers().empty() && scores_.cost() >= best) flip(choose_seller(kTen > 1 ? last_buy_ : before + 1, random));
    last_buy_ = before + 1;
    }
    if (std::isinf(best)) return;
    for (const Index row : scores_.state().broken()) scores_.add_weight(row, 1, [](Index /*bit*/) {});
  }

  void move_to(const Bits& x) override {
    for (Index bit = 0; bit < x.size(); ++bit) {
      if (x[bit] != scores_.bits()[bit]) flip(bit);
    }
  }

 private:
  /// A bit that was sold is not bought again until something around it has changed.
  void flip(Index bit) {
    scores_.flip(bit, [&](Index other) { may_buy_[other] = 1; });
    may_buy_[bit] = 0;
  }

  /// The best for its cost, and of equals the one that has rested longest.
  struct Choice {
    std::optional<Index> bit;
    double merit = -HUGE_VAL;
  };
  void consider(Index bit, Choice& choice) const {
    const double merit = scores_.relief(bit) * per_cost_[bit];
    if (merit < choice.merit) return;
    if (merit > choice.merit || scores_.flipped_at(bit) < scores_.flipped_at(*choice.bit)) choice = {bit, merit};
  }

  std::optional<Index> choose_buyer(Index row, Random& random) {
    const auto slots = scores_.state().mending(row, scores_.state().sum(row));
    if (slots.empty()) return std::nullopt;
    const std::size_t count = std::min(slots.size(), kMostBuyersCompared);
    Choice choice;
    for (std::size_t k = 0; k < count; ++k) {
      const Index bit = slots[count == slots.size() ? k : random.below(slots.size())].bit;
      if (may_buy_[bit] != 0) consider(bit, choice);
    }
    scores_.add_work(count);
    return choice.bit ? *choice.bit : slots[random.below(slots.size())].bit;
  }

  /// Bits that were bought at flip `kept_from` or later are kept if they can be.
  Index choose_seller(std::uint64_t kept_from, Random& random) {
    const std::span<const Index> savers = scores_.savers();
    const std::size_t count = savers.size() <= 2 * kMostSellersCompared ? savers.size() : kMostSellersCompared;
    Choice choice;
    for (std::size_t k = 0; k < count; ++k) {
      const Index bit = savers[count == savers.size() ? k : random.below(savers.size())];
      if (scores_.flipped_at(bit) < kept_from) consider(bit, choice);
    }
    scores_.add_work(count);
    return choice.bit ? *choice.bit : savers[random.below(savers.size())];
  }

  bool env_order_ = env("XO", 0);
  std::vector<double> per_cost_;
  std::vector<std::uint8_t> may_buy_;
  std::uint64_t last_buy_ = 1;
};

}  // namespace

bool is_monotone(const BinaryProgram& program) {
  const Constraints& constraints = program.constraints;
  for (Index bit = 0; bit < program.size(); ++bit) {
    const double cost = program.costs.linear[bit];
    if (cost == 0) return false;
    for (const auto [row, coefficient] : constraints.columns[bit]) {
      const std::int64_t opposed = (coefficient > 0) == (cost > 0) ? constraints.upper[row] : constraints.lower[row];
      if (std::abs(opposed) != Constraints::kNoLimit) return false;
    }
  }
  return program.costs.is_linear();
}

std::unique_ptr<Walk> make_exchange_walk(const BinaryProgram& program, const Bits& x) {
  return std::make_unique<ExchangeWalk>(program, x);
}

}  // namespace bitclimb::weighting
