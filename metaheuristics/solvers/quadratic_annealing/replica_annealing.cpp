#include <algorithm>

#include "round.hpp"

namespace bitclimb::annealing {
namespace {

/// The best champions so far, all with different values, the best first.
class Elite {
 public:
  std::span<const Bits> solutions() const { return solutions_; }

  void add(const Bits& solution, Score score) {
    constexpr std::size_t kMost = 8;
    const auto at =
        std::find_if(scores_.begin(), scores_.end(), [&](Score s) { return s <= score; }) -
        scores_.begin();
    if (at == std::ssize(scores_) || scores_[at] != score) {
      scores_.insert(scores_.begin() + at, score);
      solutions_.emplace(solutions_.begin() + at);
    }
    solutions_[at] = solution;
    scores_.resize(std::min(scores_.size(), kMost));
    solutions_.resize(scores_.size());
  }

 private:
  std::vector<Bits> solutions_;
  std::vector<Score> scores_;
};

/// One call's rounds. Each is longer than the last, so there is an answer early and a better one
/// later; the last is fitted to the budget.
class Campaign {
 public:
  Campaign(const Model& model, Temperatures temperatures, Run& run)
      : model_(model), temperatures_(temperatures), run_(run) {
    elite_.add(run.best().bits(), run.best_score());
  }

  [[noreturn]] void carry_out(double sweeps, double growth) {
    constexpr double kSlowGrowth = 1.25;
    constexpr double kLongEnough = 50'000;
    for (bool last = false; !last;) {
      const double began = run_.progress();
      const Score before = run_.best_score();
      explore(static_cast<std::size_t>(sweeps), 3);
      const double affordable = sweeps * (1 - run_.progress()) / (run_.progress() - began);
      // When a longer round found nothing new, more rounds are a better bet than longer ones.
      stalled_ = !(run_.best_score() > before) && sweeps > 500;
      sweeps *= sweeps > kLongEnough ? 1 : stalled_ ? std::min(growth, kSlowGrowth) : growth;
      last = affordable < 2.5 * sweeps;
    }
    const std::size_t done = explore(static_cast<std::size_t>(8 * sweeps), 0);
    while (true) refine(5 + done / 15);
  }

 private:
  using Findings = std::vector<std::pair<Bits, Score>>;

  template <class Work>
  void on_all_threads(Work work) {
    std::vector<Findings> findings(run_.threads());
    run_.in_parallel([&](Run& worker, std::size_t thread) {
      Round round(model_, temperatures_, worker);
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

  /// Returns the sweeps done.
  std::size_t explore(std::size_t planned, std::size_t most_reheats) {
    const bool resample = !separable_ && !(stalled_ && run_.random().chance(0.5));
    std::size_t done = 0;
    on_all_threads([&](Round& round, std::size_t thread, Findings& findings) {
      const std::size_t sweeps = round.anneal(planned, resample);
      if (thread == 0) {
        done = sweeps;
        if (!resample && sweeps < 300) separable_ = round.worth_of_recombining() > 2;
      }
      for (std::size_t k = 0; k < std::min(sweeps / 200, most_reheats); ++k)
        round.reheat(sweeps / 10);
      keep(round, findings);
      if (sweeps < 50) return;
      round.merge_with(elite_.solutions(), 10 + sweeps / 10);
      keep(round, findings);
    });
    return done;
  }

  void refine(std::size_t sweeps) {
    on_all_threads([&](Round& round, std::size_t /*thread*/, Findings& findings) {
      round.start_from(elite_.solutions().front());
      if (run_.threads() > 1) round.merge_with(elite_.solutions(), sweeps);
      round.reheat(sweeps);
      keep(round, findings);
    });
  }

  const Model& model_;
  Temperatures temperatures_;
  Run& run_;
  Elite elite_;
  /// Whether good solutions differ in many separate places, as on a grid. Early rounds find out.
  bool separable_ = true;
  bool stalled_ = false;
};

class ReplicaAnnealing final : public Metaheuristic {
 public:
  explicit ReplicaAnnealing(const Parameters& p)
      : form_(form_of(p)),
        temperatures_(Temperatures::from(p)),
        sweeps_(p.get<double>("sweeps")),
        growth_(p.get<double>("growth")) {}

  bool uses_threads() const override { return true; }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    Campaign(model_ ? *model_ : model_.emplace(form_, run), temperatures_, run)
        .carry_out(sweeps_, growth_);
  }

 private:
  const QuadraticForm& form_;
  Temperatures temperatures_;
  double sweeps_;
  double growth_;
  std::optional<Model> model_;
};

}  // namespace

void declare_replica_annealing(Registry& registry) {
  registry.add<ReplicaAnnealing>(
      "replica_annealing",
      "For sparse Max-Cut and QUBO: anneals 64 solutions at once, and recombines their best parts.",
      schedule_parameters({0.35, 0.07}, 16, 4));
}

}  // namespace bitclimb::annealing
