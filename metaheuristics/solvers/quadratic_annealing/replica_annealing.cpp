#include <algorithm>

#include "effort.hpp"
#include "elite.hpp"
#include "round.hpp"

namespace bitclimb::annealing {
namespace {

/// One call's rounds. Each is longer than the last, so there is an answer early and a better one
/// later; the last is fitted to the budget.
class Campaign {
 public:
  Campaign(const Model& model, const Schedule& schedule, Run& run)
      : model_(model), schedule_(schedule), run_(run) {
    elite_.add(run.best().bits(), run.best_score());
  }

  [[noreturn]] void carry_out() {
    double sweeps = schedule_.sweeps;
    double affordable = 0;
    do {
      const double began = run_.progress();
      const Score before = run_.best_score();
      explore(sweeps, Reheats::some);
      affordable = sweeps * (1 - run_.progress()) / (run_.progress() - began);
      stalled_ = !(run_.best_score() > before) && sweeps > effort::kSweepsToStall;
      sweeps = next_length(sweeps);
      // Without a limit there is no progress, and `affordable` is infinite.
    } while (!(affordable < effort::kRoundsWorthSplitting * sweeps));
    const std::size_t done = explore(effort::kLastRoundStretch * sweeps, Reheats::none);
    while (true) refine(effort::closing_sweeps(done));
  }

 private:
  enum class Reheats { some, none };
  using Findings = std::vector<std::pair<Bits, Score>>;

  double next_length(double sweeps) const {
    if (sweeps > effort::kLongEnough) return sweeps;
    return sweeps *
           (stalled_ ? std::min(schedule_.growth, effort::kGrowthAfterStall) : schedule_.growth);
  }

  /// A round from random solutions. Returns the sweeps done.
  std::size_t explore(double planned, Reheats reheats) {
    run_.count("replica_annealing.rounds");
    const bool resample =
        !separable_ && !(stalled_ && run_.random().chance(effort::kDiverseAfterStall));
    std::size_t done = 0;
    on_all_threads([&](Round& round, std::size_t thread, Findings& findings) {
      const std::size_t sweeps = round.anneal(static_cast<std::size_t>(planned), resample);
      if (thread == 0) done = sweeps;
      if (thread == 0 && !resample && sweeps < effort::kSweepsToMeasure) {
        separable_ = round.worth_of_recombining() > effort::kWorthRecombining;
      }
      for (std::size_t k = 0; reheats == Reheats::some && k < effort::reheats(sweeps); ++k) {
        round.reheat(effort::reheat_sweeps(sweeps));
      }
      keep(round, findings);
      if (sweeps < effort::kSweepsForAMerge) return;
      round.merge_with(elite_.solutions(), effort::elite_merge_sweeps(sweeps));
      keep(round, findings);
    });
    return done;
  }

  /// A round from the best so far.
  void refine(std::size_t sweeps) {
    on_all_threads([&](Round& round, std::size_t /*thread*/, Findings& findings) {
      round.start_from(elite_.solutions().front());
      if (run_.threads() > 1) round.merge_with(elite_.solutions(), sweeps);
      round.reheat(sweeps);
      keep(round, findings);
    });
  }

  template <class Work>
  void on_all_threads(Work work) {
    std::vector<Findings> findings(run_.threads());
    run_.in_parallel([&](Run& worker, std::size_t thread) {
      Round round(model_, schedule_.temperatures, worker);
      work(round, thread, findings[thread]);
    });
    for (const Findings& some : findings) {
      for (const auto& finding : some) elite_.add(finding.first, finding.second);
    }
    run_.stop_if_due();
  }

  static void keep(Round& round, Findings& findings) {
    const Score score = round.finish();
    findings.emplace_back(round.champion(), score);
  }

  const Model& model_;
  const Schedule& schedule_;
  Run& run_;
  Elite elite_;
  /// Whether good solutions differ in many separate places, as on a grid. Early rounds find out.
  bool separable_ = true;
  bool stalled_ = false;
};

class ReplicaAnnealing final : public Metaheuristic {
 public:
  explicit ReplicaAnnealing(const Parameters& p)
      : form_(form_of(p)), schedule_(Schedule::from(p)) {}

  bool uses_threads() const override { return true; }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    Campaign(model_ ? *model_ : model_.emplace(form_, run), schedule_, run).carry_out();
  }

 private:
  const QuadraticForm& form_;
  Schedule schedule_;
  std::optional<Model> model_;
};

}  // namespace

void declare_replica_annealing(Registry& registry) {
  registry.add<ReplicaAnnealing>(
      "replica_annealing",
      "For sparse Max-Cut and QUBO: anneals 64 solutions at once, and recombines their best parts.",
      Schedule{{0.35, 0.07}, 16, 4}.as_defaults());
}

}  // namespace bitclimb::annealing
