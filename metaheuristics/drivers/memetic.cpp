#include <algorithm>
#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

class Memetic final : public Metaheuristic {
 public:
  explicit Memetic(const Parameters& p)
      : local_search_(p.make<LocalSearch>("local_search")),
        constructor_(p.make<Constructor>("constructor")),
        capacity_(p.get<std::size_t>("population")),
        crossover_(p.get<std::string>("crossover")),
        mutation_(p.get<double>("mutation")),
        min_distance_(p.get<double>("min_distance")),
        restart_after_(p.get<std::uint64_t>("restart_after")) {}

  void search(Run& run) override {
    std::vector<Solution> population{improved(constructor_->resume_or_construct(run), run)};
    while (true) {
      while (population.size() < capacity_)
        population.push_back(improved(constructor_->construct(run), run));
      for (std::uint64_t failures = 0; failures < restart_after_;) {
        Solution child = improved(run.evaluate(breed(population, run.random())), run);
        failures = admit(std::move(child), population) ? 0 : failures + 1;
      }
      population = {*std::max_element(population.begin(), population.end(), is_worse)};
    }
  }

 private:
  static bool is_worse(const Solution& a, const Solution& b) { return a.score() < b.score(); }

  Solution improved(Solution x, Run& run) {
    local_search_->improve(x, run);
    return x;
  }

  Bits breed(const std::vector<Solution>& population, Random& random) {
    random.sample(population.size(), 2, chosen_);
    random.shuffle(chosen_);
    Bits child = population[chosen_[0]].bits();
    const std::size_t size = child.size();
    find_differences(child, population[chosen_[1]].bits(), chosen_);
    const Index cut = random.below(size);
    const std::size_t other_cut = crossover_ == "two_point" ? random.below(size) : size;
    const bool uniform = crossover_ == "uniform";
    for (const Index bit : chosen_) {
      if (uniform ? random.chance(0.5) : (bit >= cut) != (bit >= other_cut)) child.flip(bit);
    }
    random.sample(
        size, static_cast<std::size_t>(mutation_ * static_cast<double>(size) + random.uniform()),
        chosen_);
    child.flip(chosen_);
    return child;
  }

  /// A child that is close to a member competes with it; any other, with the worst.
  bool admit(Solution child, std::vector<Solution>& population) const {
    auto rival = std::min_element(population.begin(), population.end(), is_worse);
    auto nearest = static_cast<std::size_t>(min_distance_ * static_cast<double>(child.size())) + 1;
    for (auto member = population.begin(); member != population.end(); ++member) {
      if (const std::size_t apart = distance(member->bits(), child.bits()); apart < nearest) {
        nearest = apart;
        rival = member;
      }
    }
    if (!is_worse(*rival, child)) return false;
    *rival = std::move(child);
    return true;
  }

  std::unique_ptr<LocalSearch> local_search_;
  std::unique_ptr<Constructor> constructor_;
  std::size_t capacity_;
  std::string crossover_;
  double mutation_;
  double min_distance_;
  std::uint64_t restart_after_;
  std::vector<Index> chosen_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Memetic>(
      "memetic", "A population of local optima, with crossover, mutation and crowding.",
      {component<LocalSearch>("local_search", "Improves each member and child.")
           .defaults_to("blga"),
       component<Constructor>("constructor", "Makes the first members.").defaults_to("random"),
       integer("population", "The number of members.").defaults_to(8).range(2, 100'000).tune(2, 50),
       choice("crossover", "How two parents mix.", {"uniform", "one_point", "two_point"})
           .defaults_to("uniform"),
       real("mutation", "The share of a child's bits that is flipped.")
           .defaults_to(0.01)
           .range(0, 1)
           .tune(0, 0.2),
       real("min_distance",
            "A child within this share of the bits of a member can replace only that one.")
           .defaults_to(0.05)
           .range(0, 1)
           .tune(0, 0.3),
       integer("restart_after",
               "Rejected children in a row, before all but the best member are made anew.")
           .defaults_to(100)
           .range(1)
           .tune(10, 1000)});
}
