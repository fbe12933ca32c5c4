#pragma once

#include <bitclimb/budget.hpp>
#include <bitclimb/problem.hpp>
#include <bitclimb/random.hpp>
#include <bitclimb/solution.hpp>
#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace bitclimb {

namespace detail {
class RunState;
}

/// Thrown out of an evaluation when the budget has ended, so that a search needs no check of its
/// own. It is no std::exception; code that catches it must throw it again.
class Stop {};

/// One search of one problem, and the only way to evaluate. It counts evaluations, keeps the best
/// candidate that was looked at, owns the random stream, and ends the search by throwing Stop.
///
/// Budgets nest as scopes: best(), budget(), left() and progress() speak of the innermost.
class Run {
 public:
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() = default;

  const Problem& problem() const;
  std::size_t size() const { return problem().size(); }
  Random& random() { return random_; }

  /// Evaluates a solution to search from. Costs one evaluation.
  Solution evaluate(Bits bits);
  /// Looks at a solution that no search will start from, which is quicker. Costs one evaluation.
  Score look_at(const Bits& bits);
  /// Evaluates several, side by side where the problem can. Each costs one evaluation; when fewer
  /// are left, it spends those and throws Stop. A first look or move from one may cost one more.
  std::vector<Solution> evaluate_all(std::vector<Bits> batch);
  /// How many solutions evaluate_all() takes in the time of one.
  std::size_t workers() const;

  /// Runs `search` with a memory of every score, which lasts to the next call. A solution that it
  /// holds, or that breaks a declared constraint, costs no call and as a rule no evaluation; nor
  /// does turning to another solution. Only a search that does little but repeat itself pays, for
  /// one repeat in 50, so that it ends. Noisy scores are not remembered.
  void remembering(const std::function<void()>& search);
  /// The score, if a look at that solution would now be such a repeat. Free.
  std::optional<Score> recall(const Bits& bits) const;

  /// Whether the scope has a best solution yet: its starting point, or one that it evaluated.
  bool has_best() const;
  /// Free; but as with any older solution, the first look or move from it may cost one more.
  Solution best() const;
  Score best_score() const;

  /// Evaluations spent since the run began.
  std::uint64_t evaluations() const;
  /// The evaluations and seconds that the scope began with.
  Budget budget() const;
  /// The evaluations and seconds that it has left.
  Budget left() const;
  /// The fraction of the budget used, from 0 to 1; always 0 when it is not bounded.
  double progress() const;

  /// Runs `search` in a scope that starts from `x` and ends when `budget` or any outer budget
  /// does. Leaves the best solution of the scope in `x`, also when the search is cut short.
  void within(const Budget& budget, Solution& x, const std::function<void()>& search);
  /// The same, for a scope that starts from the best so far, if there is one.
  void within(const Budget& budget, const std::function<void()>& search);

  /// The threads that the search may use.
  std::size_t threads() const;
  /// Calls `search(worker, k)` for each k below threads(), all at once. Each worker is a Run with
  /// a random stream of its own, an even share of the evaluations left, and the best so far; use
  /// no Solution of another Run in it. Their findings are merged in a way that timing cannot
  /// change.
  void in_parallel(const std::function<void(Run& worker, std::size_t k)>& search);

  /// For searches that work from a view: pays for that many candidates, before looking at them.
  /// When fewer are left, it spends those and throws Stop.
  void charge(std::uint64_t candidates);
  /// Hands over a candidate that charge() paid for; the run evaluates it in full. It works after
  /// Stop too, so a search can offer its best while unwinding. Once more solutions have been
  /// offered than paid for, it is the same as look_at().
  Score offer(const Bits& bits);

  /// False once the values that the run has seen are no ground for a proof: the objective is noisy,
  /// a call has failed, or a value was rounded or came from a journal. The next three then have no
  /// effect.
  bool can_prove() const;
  /// For a search that has proved that no solution beats the scope's best, which is feasible. The
  /// run ends, as on reaching Problem::bound().
  void declare_optimal();
  /// For one that has proved that no feasible solution has a better value than this. The result
  /// shows the tightest such bound, and the run ends when its best meets it. Where values have more
  /// digits than a double, only declare_optimal() ends it.
  void declare_bound(double value);
  /// For one that has proved that no solution is feasible. The run ends.
  void declare_infeasible();

  /// Throws Stop if the scope has ended. Call it often during long work between evaluations.
  void stop_if_due();
  /// For an evaluator that waits: whether the whole run's time is up, or the user has interrupted.
  bool is_out_of_time() const;
  /// For Problem::make_evaluator(): the seed and the workers that the user gave, and which of the
  /// run's evaluators
  /// is being made, from 0.
  std::uint64_t seed() const;
  std::size_t workers_wanted() const;
  std::size_t evaluator_number() const;

  // Seeing inside a search. Unless the user asked for a trace, each of these is one branch.

  /// Adds to a named total in the run's record, such as "ils.restarts".
  void count(std::string_view name, double amount = 1) {
    if (traced_) add_to_count(name, amount);
  }
  /// Notes a named quantity as it is now. The record keeps a few hundred readings of each, spread
  /// over the run; with several threads, those of the first.
  void trace(std::string_view name, double value) {
    trace(name, [value] { return value; });
  }
  /// The same for one that is expensive to compute. `measure` is called only for a reading that is
  /// taken, so it must not evaluate or draw random numbers.
  template <std::invocable Measure>
  void trace(std::string_view name, Measure measure) {
    if (traced_ && wants_reading(name)) add_reading(name, static_cast<double>(measure()));
  }

 private:
  friend class detail::RunState;
  Run(detail::RunState& state, Random random, bool traced)
      : state_(state), random_(random), traced_(traced) {}

  void add_to_count(std::string_view name, double amount);
  bool wants_reading(std::string_view name) const;
  void add_reading(std::string_view name, double value);

  detail::RunState& state_;
  Random random_;
  bool traced_;
};

}  // namespace bitclimb
