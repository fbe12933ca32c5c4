// Dynamic local search in the manner of SAPS and SATLike: descend on a sum of penalties, raise
// those of the falsified clauses at each local optimum, and let old raises fade.

#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <cmath>

#include "assignment.hpp"

namespace bitclimb::weighting {
namespace {

struct Settings {
  std::size_t samples;
  double memory;
  double noise;
  /// A soft clause's raise, as a share of its first penalty. A hard one's is all of it.
  double soft_raise = 0;
};

/// One try, from one start.
class Walk {
 public:
  Walk(const Formula& formula, const Settings& settings, Bits start, Run& run)
      : formula_(formula),
        settings_(settings),
        run_(run),
        x_(formula, std::move(start), run),
        flipped_at_(run.size()) {
    double soft_total = 0;
    double soft_count = 0;
    for (const std::int64_t weight : formula.weights) {
      soft_total += weight == Formula::kHard ? 0 : static_cast<double>(weight);
      soft_count += weight == Formula::kHard ? 0 : 1;
    }
    for (Index c = 0; c < formula.clause_count(); ++c) {
      run.stop_if_due();
      const auto weight = static_cast<double>(formula.weights[c]);
      const double share = weight < 0 ? 1 : weight * soft_count / soft_total;
      bases_.push_back(std::max(1LL, std::llround(kUnit * share)));
      x_.add_penalty(c, bases_.back());
    }
  }

  /// Returns after that many steps without a new best of its own.
  void go(std::uint64_t patience) {
    // An offer takes as long as this many steps, so offers cannot come much more often.
    const std::uint64_t offer_gap = formula_.literals.size() / 20;
    try {
      for (std::uint64_t offered_at = 0; step_ - improved_at_ < patience; ++step_) {
        if (x_.false_hard().empty() && x_.false_soft().empty()) break;
        const Index bit = x_.improving().empty() ? escape() : pick_improving();
        const Assignment::Standing before = x_.standing();
        x_.flip(bit);
        flipped_at_[bit] = step_;
        // The best is copied only on leaving it.
        if (x_.standing() < before && (!best_ || before > *best_)) remember(before).flip(bit);
        if (is_unoffered_ && step_ - offered_at > offer_gap) {
          offer();
          offered_at = step_;
        }
      }
    } catch (const Stop&) {
      conclude();
      throw;
    }
    conclude();
  }

 private:
  /// The penalty of a hard clause, or of a soft one of mean weight, before any raise.
  static constexpr double kUnit = 1 << 20;

  Bits& remember(Assignment::Standing standing) {
    best_ = standing;
    improved_at_ = step_;
    is_unoffered_ = true;
    return best_bits_ = x_.bits();
  }
  void offer() {
    if (std::exchange(is_unoffered_, false)) run_.offer(best_bits_);
  }
  void conclude() {
    if (!best_ || x_.standing() > *best_) remember(x_.standing());
    offer();
  }

  /// By score, and then the one that has waited longest.
  Index better_of(Index a, Index b) const {
    if (x_.score(a) != x_.score(b)) return x_.score(a) > x_.score(b) ? a : b;
    return flipped_at_[a] <= flipped_at_[b] ? a : b;
  }

  Index pick_improving() {
    const std::span<const Index> all = x_.improving().items();
    const std::size_t looks = std::min(all.size(), settings_.samples);
    run_.charge(looks);
    const auto candidate = [&](std::size_t k) {
      return looks == all.size() ? all[k] : x_.improving().any(run_.random());
    };
    Index best = candidate(0);
    for (std::size_t k = 1; k < looks; ++k) best = better_of(best, candidate(k));
    return best;
  }

  /// At a local optimum: raises penalties, and picks a bit that mends a falsified clause.
  Index escape() {
    const IndexSet& falsified = x_.false_hard().empty() ? x_.false_soft() : x_.false_hard();
    const auto clause = formula_.clause(falsified.any(run_.random()));
    run_.charge(clause.size());
    const double raise = x_.false_hard().empty() ? settings_.soft_raise : 1;
    for (const Index c : falsified.items()) {
      x_.add_penalty(c, 1 + static_cast<std::int64_t>(raise * static_cast<double>(bases_[c])));
    }
    raises_ += static_cast<double>(falsified.items().size());
    if (raises_ > settings_.memory * static_cast<double>(bases_.size())) fade();

    Random& random = run_.random();
    if (random.chance(settings_.noise)) return Formula::bit_of(clause[random.below(clause.size())]);
    Index best = Formula::bit_of(clause.front());
    for (const Formula::Literal literal : clause) best = better_of(best, Formula::bit_of(literal));
    return best;
  }

  void fade() {
    raises_ = 0;
    for (Index c = 0; c < bases_.size(); ++c) {
      if (c % 1024 == 0) run_.stop_if_due();
      if (x_.penalty(c) > bases_[c]) x_.add_penalty(c, (bases_[c] - x_.penalty(c) - 3) / 4);
    }
  }

  const Formula& formula_;
  Settings settings_;
  Run& run_;
  Assignment x_;
  std::vector<std::int64_t> bases_;
  std::vector<std::uint64_t> flipped_at_;
  double raises_ = 0;
  std::uint64_t step_ = 1;
  std::uint64_t improved_at_ = 0;
  std::optional<Assignment::Standing> best_;
  Bits best_bits_;
  bool is_unoffered_ = false;
};

class ClauseWeighting final : public Metaheuristic {
 public:
  explicit ClauseWeighting(const Parameters& p)
      : formula_(p.problem().view<Formula>()),
        settings_{p.get<std::size_t>("samples"), p.get<double>("memory"), p.get<double>("noise")} {
    if (formula_ == nullptr) p.reject("", "it needs a MaxSAT problem");
  }

  void search(Run& run) override {
    const bool continues = run.has_best();
    if (!continues) run.look_at(run.random().bits(run.size()));
    auto patience = static_cast<double>(10'000 + 10 * run.size());
    for (std::size_t attempt = 0;; ++attempt, patience *= 1.2) {
      // Every other try goes on from the best so far.
      const bool resumes = (attempt % 2 == 0) == continues;
      Bits start = resumes ? run.best().bits() : propagated_start(*formula_, run);
      run.look_at(start);
      Walk(*formula_, vary(attempt, run), std::move(start), run)
          .go(static_cast<std::uint64_t>(patience));
    }
  }

 private:
  /// No one setting suits all formulas, and hard clauses that resist need a longer memory.
  Settings vary(std::size_t attempt, Run& run) const {
    constexpr std::array kSoftRaises = {0.2, 0.8, 0.1};
    Settings varied = settings_;
    varied.soft_raise = kSoftRaises.at(attempt % kSoftRaises.size());
    if (attempt > 0) varied.memory *= 1 << run.random().below(run.best_score().feasible() ? 3 : 10);
    return varied;
  }

  const Formula* formula_;
  Settings settings_;
};

}  // namespace
}  // namespace bitclimb::weighting

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<weighting::ClauseWeighting>(
      "clause_weighting", "For MaxSAT: a local search that weighs falsified clauses ever more.",
      {integer("samples", "Improving flips compared at each step.").defaults_to(20).range(1, 1000),
       real("memory", "The fewest raises for each clause before all fade by a quarter.")
           .defaults_to(0.03)
           .range(0.001, 1000),
       real("noise", "The chance of a random flip at a local optimum.")
           .defaults_to(0.01)
           .range(0, 1)
           .tune(0, 0.3)});
}
