// After Chu and Beasley's genetic algorithm for the multidimensional knapsack problem.

#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <cmath>
#include <numeric>

namespace {

using namespace bitclimb;

/// A price for a unit of each capacity, near the linear relaxation's: a capacity that the items
/// worth their cost would overfill gets dearer.
std::vector<double> estimate_prices(const Packing& packing, Run& run) {
  constexpr int kSteps = 200;
  const std::size_t rows = packing.capacities.size();
  std::vector<double> totals(rows, 1);
  for (std::size_t k = 0; k < packing.weights.size(); ++k) totals[k % rows] += packing.weights[k];
  const double profit = std::accumulate(packing.profits.begin(), packing.profits.end(), 0.0);
  std::vector<double> prices(rows);
  for (std::size_t r = 0; r < rows; ++r) prices[r] = profit / totals[r] / static_cast<double>(rows);

  // The estimate is rough when the budget is small.
  for (int step = 0; step < kSteps && run.progress() < 0.1; ++step) {
    std::vector<double> used(rows);
    for (Index item = 0; item < run.size(); ++item) {
      run.charge(1);
      const std::span<const double> weights = packing.weights_of(item);
      if (packing.profits[item] <=
          std::inner_product(weights.begin(), weights.end(), prices.begin(), 0.0)) {
        continue;
      }
      for (std::size_t r = 0; r < rows; ++r) used[r] += weights[r];
    }
    for (std::size_t r = 0; r < rows; ++r) {
      prices[r] *= portable_exp((used[r] - packing.capacities[r]) / totals[r] * 20 / (step + 20));
    }
  }
  return prices;
}

struct Member {
  Bits bits;
  double profit = 0;
};

/// Makes any selection feasible and full: drops the least efficient items, and adds the most.
class Repair {
 public:
  /// With `blur`, the efficiencies are off by up to that share, so that each epoch has its own
  /// order.
  Repair(const Packing& packing, const std::vector<double>& prices, double blur, Run& run)
      : packing_(packing), order_(run.size()) {
    std::vector<double> costs(run.size());
    for (Index item = 0; item < costs.size(); ++item) {
      const std::span<const double> weights = packing.weights_of(item);
      costs[item] = std::inner_product(weights.begin(), weights.end(), prices.begin(), 0.0) /
                    (packing.profits[item] + 1e-9) * (1 + blur * run.random().uniform());
    }
    std::iota(order_.begin(), order_.end(), Index{0});
    std::stable_sort(order_.begin(), order_.end(),
                     [&](Index a, Index b) { return costs[a] < costs[b]; });
  }

  void operator()(Member& member) {
    room_ = packing_.capacities;
    member.profit = 0;
    for (std::size_t w = 0; w < member.bits.words().size(); ++w) {
      for (std::uint64_t ones = member.bits.words()[w]; ones != 0; ones &= ones - 1) {
        count(member, static_cast<Index>(64 * w + std::countr_zero(ones)), 1);
      }
    }
    const auto overfull = [&] {
      return std::any_of(room_.begin(), room_.end(), [](double left) { return left < 0; });
    };
    for (auto item = order_.rbegin(); overfull(); ++item) {
      while (!member.bits[*item]) ++item;
      member.bits.flip(*item);
      count(member, *item, -1);
    }
    for (const Index item : order_) {
      const std::span<const double> weights = packing_.weights_of(item);
      bool fits = !member.bits[item];
      for (std::size_t r = 0; r < weights.size(); ++r) fits &= weights[r] <= room_[r];
      if (!fits) continue;
      member.bits.flip(item);
      count(member, item, 1);
    }
  }

 private:
  void count(Member& member, Index item, double times) {
    const std::span<const double> weights = packing_.weights_of(item);
    member.profit += times * packing_.profits[item];
    for (std::size_t r = 0; r < weights.size(); ++r) room_[r] -= times * weights[r];
  }

  const Packing& packing_;
  /// The most efficient first.
  std::vector<Index> order_;
  std::vector<double> room_;
};

class RepairGenetic final : public Metaheuristic {
 public:
  explicit RepairGenetic(const Parameters& p)
      : packing_(p.problem().view<Packing>()), size_(p.get<std::size_t>("population")) {
    if (packing_ == nullptr) p.reject("", "it needs a knapsack problem, maximised");
  }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(Bits(run.size()));
    best_profit_ = -1;
    const std::vector<double> prices = estimate_prices(*packing_, run);
    for (double blur = 0;; blur = 0.1 * run.random().uniform()) {
      evolve(Repair(*packing_, prices, blur, run), run);
    }
  }

 private:
  /// One population, until it has long found nothing better.
  void evolve(Repair repair, Run& run) {
    Random& random = run.random();
    std::vector<Member> members;
    Member child{Bits(run.size())};  // Repaired, this is the greedy solution.
    double best = -1;
    std::size_t worst = 0;
    for (std::size_t idle = 0; idle < size_ * (100 + 2 * run.size()); ++idle) {
      run.charge(run.size());
      repair(child);
      if (child.profit > best) {
        best = child.profit;
        idle = 0;
        if (best > best_profit_) run.offer(child.bits);
        best_profit_ = std::max(best, best_profit_);
      }
      if (members.size() < size_) {
        members.push_back(child);
        child.bits = random.bits(run.size());
        continue;
      }
      const auto is_twin = [&](const Member& m) {
        return m.profit == child.profit && m.bits == child.bits;
      };
      if (child.profit > members[worst].profit &&
          std::none_of(members.begin(), members.end(), is_twin)) {
        std::swap(members[worst], child);
        worst =
            std::min_element(members.begin(), members.end(),
                             [](const Member& a, const Member& b) { return a.profit < b.profit; }) -
            members.begin();
      }
      breed(members, child.bits, random);
    }
  }

  static void breed(const std::vector<Member>& members, Bits& child, Random& random) {
    const auto select = [&] {
      const Member& a = members[random.below(members.size())];
      const Member& b = members[random.below(members.size())];
      return (a.profit > b.profit ? a : b).bits.words();
    };
    const auto mother = select();
    const auto father = select();
    for (std::size_t w = 0; w < mother.size(); ++w) {
      child.words()[w] = mother[w] ^ ((mother[w] ^ father[w]) & random.next());
    }
    for (int mutation = 0; mutation < 2; ++mutation) child.flip(random.below(child.size()));
  }

  const Packing* packing_;
  std::size_t size_;
  double best_profit_ = -1;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<RepairGenetic>(
      "repair_genetic", "For knapsacks: a genetic algorithm that repairs each offspring greedily.",
      {integer("population", "The number of members.")
           .defaults_to(100)
           .range(2, 10'000)
           .tune(20, 500)});
}
