#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <cmath>

namespace {

using namespace bitclimb;

/// A turn is this share of what has been spent, so that turns are few and yet none is late.
constexpr double kShareOfSpent = 0.04;
/// The first turns, which must be long enough to be worth starting, unless the budget is tiny.
constexpr double kFirstSeconds = 0.01;
constexpr double kFirstEvaluations = 1e6;
constexpr double kLargestFirstShare = 0.05;
/// What a member keeps of its favour after a turn in which it found nothing.
constexpr double kFading = 0.7;

class Portfolio final : public Metaheuristic {
 public:
  explicit Portfolio(const Parameters& p)
      : members_(p.make_all<Metaheuristic>("members")), reward_(p.get<double>("reward")), favours_(members_.size()) {}

  void search(Run& run) override {
    const std::uint64_t first = run.evaluations();
    for (std::optional<std::uint64_t> spent; spent != run.evaluations();) {
      spent = run.evaluations();
      for (std::size_t k = 0; k < members_.size(); ++k) {
        const Score before = best_of(run);
        run.within(turn(1 + reward_ * favours_[k], run.evaluations() - first, run), [&] { members_[k]->search(run); });
        run.stop_if_due();
        const bool has_improved = best_of(run) > before;
        favours_[k] = has_improved ? 1 : favours_[k] * kFading;
        if (has_improved) run.count("portfolio.improved_by." + members_[k]->type());
      }
    }
  }

  bool uses_threads() const override { return true; }

 private:
  static Score best_of(const Run& run) { return run.has_best() ? run.best_score() : Score{0, HUGE_VAL}; }

  /// In seconds only if those are all that is counted, since they do not reproduce.
  static Budget turn(double factor, std::uint64_t evaluations, const Run& run) {
    const Budget whole = run.budget();
    const auto length = [&](double first, double all, double spent) {
      return factor * std::max(std::min(first, kLargestFirstShare * all), kShareOfSpent * spent);
    };
    if (whole.seconds && !whole.evaluations) {
      return {.seconds = length(kFirstSeconds, *whole.seconds, run.progress() * *whole.seconds)};
    }
    const auto all = static_cast<double>(whole.evaluations.value_or(~std::uint64_t{0}));
    return {.evaluations = 2 + static_cast<std::uint64_t>(length(kFirstEvaluations, all, static_cast<double>(evaluations)))};
  }

  std::vector<std::unique_ptr<Metaheuristic>> members_;
  double reward_;
  std::vector<double> favours_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Portfolio>(
      "portfolio", "Gives its members turns, each from the best so far, and longer ones to those that pay.",
      {components<Metaheuristic>("members", "One with a `share` in its `budget` takes that share of each of its turns."),
       real("reward", "After a turn that improves the best, the next is longer by this many turns.")
           .defaults_to(1.5)
           .range(0, 100)
           .tune(0, 5)});
}
