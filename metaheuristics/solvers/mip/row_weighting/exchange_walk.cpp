// After the row weighting local search of Gao, Yao, Weise and Li (2015). It stays just below the
// best cost: it buys a bit that repairs a broken row, and sells those that are missed the least.

#include "walk.hpp"

namespace bitclimb::weighting {
namespace {

/// Of more bits, it compares this many at random.
constexpr std::size_t kMostTraded = 200;

class ExchangeWalk final : public Walk {
 public:
  ExchangeWalk(const BinaryProgram& program, Scores& scores)
      : scores_(scores), may_buy_(program.size(), 1) {
    for (const double cost : program.costs.linear) per_cost_.push_back(1 / cost);
  }

  void step(double best, Random& random) override {
    const std::uint64_t first = scores_.flips() + 1;
    if (const std::span<const Index> broken = scores_.state().broken(); !broken.empty()) {
      buy_in(broken[random.below(broken.size())], random);
    }
    while (!scores_.savers().empty() && scores_.cost() >= best) sell(random);
    kept_from_ = first;
    // Until it first comes up against the best cost, it is a greedy construction.
    if (!has_sold_) return;
    for (const Index row : scores_.state().broken()) scores_.add_weight(row, [](Index /*bit*/) {});
  }

 private:
  /// A bit that was sold is not bought again until something around it has changed.
  void flip(Index bit) {
    scores_.flip(bit, [&](Index other) { may_buy_[other] = 1; });
    may_buy_[bit] = 0;
  }

  void buy_in(Index row, Random& random) {
    const auto slots = scores_.state().repairing(row, scores_.state().sum(row));
    if (slots.empty()) return;
    Choice choice(scores_);
    scores_.add_work(visit_some(slots, kMostTraded, random, [&](const RowState::Slot& slot) {
      if (may_buy_[slot.bit] != 0)
        choice.consider(slot.bit, scores_.relief(slot.bit) * per_cost_[slot.bit]);
    }));
    flip(choice.bit().value_or(slots[random.below(slots.size())].bit));
  }

  void sell(Random& random) {
    has_sold_ = true;
    const std::span<const Index> savers = scores_.savers();
    Choice choice(scores_);
    scores_.add_work(visit_some(savers, kMostTraded, random, [&](Index bit) {
      if (scores_.flipped_at(bit) < kept_from_)
        choice.consider(bit, scores_.relief(bit) * per_cost_[bit]);
    }));
    flip(choice.bit().value_or(savers[random.below(savers.size())]));
  }

  Scores& scores_;
  std::vector<double> per_cost_;
  std::vector<std::uint8_t> may_buy_;
  bool has_sold_ = false;
  /// What was bought in this step and the one before is not sold.
  std::uint64_t kept_from_ = ~std::uint64_t{0};
};

}  // namespace

bool is_cover(const BinaryProgram& program) {
  const Constraints& constraints = program.constraints;
  const auto is_positive = [](auto number) { return number > 0; };
  return program.costs.is_linear() && std::ranges::all_of(program.costs.linear, is_positive) &&
         std::ranges::all_of(constraints.rows.values, is_positive) &&
         std::ranges::count(constraints.upper, Constraints::kNoLimit) ==
             std::ssize(constraints.upper);
}

std::unique_ptr<Walk> make_exchange_walk(const BinaryProgram& program, Scores& scores) {
  return std::make_unique<ExchangeWalk>(program, scores);
}

}  // namespace bitclimb::weighting
