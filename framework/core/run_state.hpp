#pragma once

#include <bitclimb/result.hpp>
#include <bitclimb/run.hpp>
#include <chrono>
#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "core/errors.hpp"
#include "core/ticker.hpp"
#include "core/trail.hpp"

namespace bitclimb::detail {

inline constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();
inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// One level of a run's nested budgets. Its limits never pass those of the scope around it.
struct Scope {
  std::uint64_t first = 0;
  std::uint64_t limit = kUnlimited;
  double start = 0;
  double deadline = kNever;
  /// The merit that ends the scope.
  double goal = kNever;
  bool has_best = false;
  Score best_score;
  Trail::Snapshot best;

  bool meets_goal(Score score) const { return score.feasible() && score.merit >= goal; }
  bool reached_goal() const { return has_best && meets_goal(best_score); }
};

/// What the workers of one Run::in_parallel share.
struct Team {
  /// Each stops once it has spent more than this.
  std::atomic<std::uint64_t> cutoff = kUnlimited;
  std::atomic<bool> dismissed = false;
};

/// Everything behind a Run and its Solutions: the evaluator, the counts and the scopes.
class RunState final : public Cursor {
 public:
  using Clock = std::chrono::steady_clock;
  /// Hears of each improvement, from whichever thread finds it.
  using Observer = std::function<void(const Improvement&)>;

  RunState(const Problem& problem, const Budget& budget, std::uint64_t seed,
           std::size_t threads = 1, Observer observer = {});
  ~RunState();

  Run& run() { return run_; }
  const Problem& problem() const { return problem_; }
  std::size_t threads() const { return threads_; }
  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
  /// Tells the evaluators that the run has ended.
  void finish();
  /// The run as it stands, with the value recomputed from the bits.
  Result result();

  // Budgets.

  const Scope& scope() const { return scopes_[depth_]; }
  void open_scope(const Budget& budget);
  void close_scope();
  /// Pays for one evaluation, or throws Stop.
  void spend() {
    if (due()) check();
    ++spent;
  }
  void charge(std::uint64_t candidates);
  /// Whether an offer has been paid for; if so, uses that payment up.
  bool use_credit();
  /// Throws Stop if any open scope has ended.
  void check();
  bool is_over() const { return interrupt_signal() != 0 || seconds() >= final_deadline_; }
  /// Whether a solution with this score would end an open scope.
  bool meets_a_goal(Score score) const;

  // Evaluation. None of these pays.

  Score evaluate(const Bits& bits);
  /// Makes `bits` the current solution, and returns its score.
  Score reset(const Bits& bits);
  /// The same for bits whose score is known.
  void turn_to(const Bits& bits, Score score);
  bool is_at(const Bits& bits) const { return stamp != kNoStamp && trail_.bits() == bits; }
  Score peek(std::span<const Index> flips);
  void move(std::span<const Index> flips, Score score);
  std::optional<std::span<const Index>> affected(Index bit);

  /// Keeps the current solution with `flips` applied, in each scope whose best it beats.
  void keep(std::span<const Index> flips, Score score) {
    if (!scope().has_best || score > scope().best_score) keep_better(flips, score);
  }
  void keep(const Bits& bits, Score score, bool record = true);

  void in_parallel(const std::function<void(Run&, std::size_t)>& search);

  /// The stamp of a run that is at no solution yet. Solutions that are not current have 0.
  static constexpr std::uint64_t kNoStamp = 1;
  /// Without a table: the scores of the flips marked in `looked_at`.
  std::vector<Score> looked_scores;
  /// The latest look at several bits.
  struct {
    std::vector<Index> flips;
    Score score;
    std::uint64_t stamp = 0;
  } last_look;

 private:
  Evaluator& evaluator();
  Score checked(Outcome outcome) const;
  template <class Call>
  auto guarded(Call call) {
    try {
      return call();
    } catch (...) {
      rethrow_from(Problem::kKind, problem_.type());
    }
  }
  void keep_better(std::span<const Index> flips, Score score);
  template <class Take>
  void keep_in_scopes(Score score, bool record, Take take);
  void record(const Improvement& improvement);
  void arrive(Score score);
  void update_margin() { margin = scope().has_best ? scope().best_score.merit - merit_ : -kNever; }
  bool has_ended() const;
  bool out_of_time() const;
  StopReason stop_reason() const;

  void join(const RunState& parent, Team& team, std::uint64_t evaluations);
  void merge(const Team& team);

  const Problem& problem_;
  double sign_;
  std::optional<double> target_;
  double final_deadline_;
  std::size_t threads_;
  Observer observer_;
  Clock::time_point began_ = Clock::now();
  Run run_;

  std::vector<Scope> scopes_;
  std::size_t depth_ = 0;
  std::uint64_t credit_ = 0;
  std::vector<Improvement> history_;

  std::unique_ptr<Evaluator> evaluator_;
  IncrementalEvaluator* incremental_ = nullptr;
  Trail trail_;
  double merit_ = 0;
  std::vector<std::uint64_t> look_stamps_;
  std::vector<Index> differences_;

  std::vector<std::unique_ptr<RunState>> workers_;
  Team* team_ = nullptr;
  Ticking ticking_{*this};
};

}  // namespace bitclimb::detail
