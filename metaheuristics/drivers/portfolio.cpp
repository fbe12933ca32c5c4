#include <algorithm>
#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

/// A turn is this share of what has been spent, so that turns are few and yet none is late.
constexpr double kShareOfSpent = 0.04;
/// The first turns must be worth starting: so many evaluations, and more on a large problem, at
/// about that many a second. Only a tiny budget makes them shorter.
constexpr double kFirstEvaluations = 1e6;
constexpr double kFirstSweeps = 30;
constexpr double kEvaluationsASecond = 1e8;
constexpr double kLargestFirstShare = 0.1;
/// What a member keeps of its favour after a turn in which it found nothing.
constexpr double kFading = 0.7;

/// In seconds only if those are all that is counted, since they do not reproduce.
Budget turn_of(double factor, std::uint64_t evaluations, const Run& run) {
  const Budget whole = run.budget();
  const double first = kFirstEvaluations + kFirstSweeps * static_cast<double>(run.size());
  const auto length = [&](double least, double all, double spent) {
    return factor * std::max(std::min(least, kLargestFirstShare * all), kShareOfSpent * spent);
  };
  if (whole.seconds && !whole.evaluations) {
    return {.seconds = length(first / kEvaluationsASecond, *whole.seconds,
                              run.progress() * *whole.seconds)};
  }
  const auto all = static_cast<double>(whole.evaluations.value_or(~std::uint64_t{0}));
  return {.evaluations =
              2 + static_cast<std::uint64_t>(length(first, all, static_cast<double>(evaluations)))};
}

class Portfolio final : public Metaheuristic {
 public:
  explicit Portfolio(const Parameters& p)
      : members_(p.make_all<Metaheuristic>("members")),
        reward_(p.get<double>("reward")),
        favours_(members_.size()) {}

  /// It ends when no member has anything left to try.
  void search(Run& run) override {
    const std::uint64_t first = run.evaluations();
    std::uint64_t before = 0;
    do {
      before = run.evaluations();
      for (std::size_t k = 0; k < members_.size(); ++k)
        give_turn(k, run.evaluations() - first, run);
    } while (run.evaluations() > before);
  }

  bool uses_threads() const override { return true; }

 private:
  void give_turn(std::size_t k, std::uint64_t spent, Run& run) {
    // Any member would have found a first solution, so that earns nothing.
    const bool had_best = run.has_best();
    const Score before = had_best ? run.best_score() : Score();
    run.within(turn_of(1 + reward_ * favours_[k], spent, run), [&] { members_[k]->search(run); });
    const bool has_improved = had_best && run.best_score() > before;
    favours_[k] = has_improved ? 1 : favours_[k] * kFading;
    if (has_improved) run.count("portfolio.improved_by." + members_[k]->type());
    run.stop_if_due();
  }

  std::vector<std::unique_ptr<Metaheuristic>> members_;
  double reward_;
  std::vector<double> favours_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Portfolio>(
      "portfolio",
      "Gives its members turns, each from the best so far, and longer ones to those that pay.",
      {components<Metaheuristic>(
           "members", "One with a `share` in its `budget` takes that share of each of its turns."),
       real("reward", "After a turn that improves the best, the next is longer by this many turns.")
           .defaults_to(1.5)
           .range(0, 100)
           .tune(0, 5)});
}
