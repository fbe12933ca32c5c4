/// The base of every solver: a search that works from a view of the problem, such as QuadraticForm,
/// and evaluates its own moves.
#pragma once

#include <bitclimb/assertion.hpp>
#include <bitclimb/plugin.hpp>
#include <bitclimb/toolkit/poll.hpp>
#include <cmath>

namespace bitclimb {

/// How a solver's own variables stand for the problem's, as after a presolve. In this base they are
/// the problem's, and nothing is known of their cost.
class Encoding {
 public:
  virtual ~Encoding() = default;
  static const Encoding& same_bits();

  /// From the problem's bits to the solver's, and back.
  virtual Bits encode(const Bits& x) const { return x; }
  virtual Bits decode(const Bits& own) const { return own; }
  /// Infinite if the solution is infeasible, or its cost is unknown.
  virtual double cost_of(const Bits& /*own*/) const { return HUGE_VAL; }
  /// Whether digits were lost, so that only the run can tell if a solution is feasible.
  virtual bool is_rounded() const { return false; }
  /// Whether the solution of least cost is sure to be the problem's optimum.
  virtual bool is_exact() const { return false; }
};

/// The best solution since a solver's latest start, in the solver's own variables. It hands
/// solutions to the run no more often than is cheap, and always before the solver's call ends.
class Incumbent {
 public:
  /// The best solution, which may be infeasible. At the start of a call it is the run's.
  const Bits& bits() const { return bits_; }
  /// Whether that is known to be feasible.
  bool is_feasible() const { return cost_ < HUGE_VAL; }
  /// Infinite unless it is.
  double cost() const { return cost_; }

  /// Takes a feasible solution if its cost is lower. Returns whether it did.
  bool propose(const Bits& x, double cost);
  /// Takes a solution that is the best by the solver's own measure, and may be infeasible.
  void report(Bits x);
  /// Hands over the latest solution now, and takes the run's best if that is better.
  void synchronise();
  /// For a solver that has proved that nothing costs less. If the encoding is exact, the run ends.
  void declare_optimal();

  /// Use this in place of Run::charge.
  void charge(std::uint64_t candidates) {
    run_->charge(candidates);
    charged_ += candidates;
    if (has_news_ && charged_ >= charge_between_offers_) offer();
  }
  /// Adds one to the run's count `SOLVER.what`.
  void count(std::string_view what) { run_->count(solver_ + '.' + std::string(what)); }

 private:
  friend class Solver;
  Incumbent(const Encoding& encoding, const Problem& problem, std::string solver);
  void offer();

  const Encoding& encoding_;
  std::string solver_;
  Run* run_ = nullptr;
  Bits bits_;
  double cost_ = HUGE_VAL;
  bool has_news_ = false;
  std::uint64_t charge_between_offers_;
  std::uint64_t charged_;
  /// The run's best score when its solution was last compared with this one.
  std::optional<Score> compared_;
};

/// Register it as a metaheuristic. It then also serves as a local search under any driver, and as a
/// member of a portfolio. Both calls end by Stop, or return when nothing is left to try.
class Solver : public Metaheuristic {
 public:
  void search(Run& run) final { call(false, run); }
  void search_from_start(Run& run) final { call(can_improve(), run); }
  Budget budget_as_local_search(const Parameters& parameters) final;

 private:
  /// Searches from incumbent.bits(), which is a new start. It should forget its position and its
  /// best cost, and keep what it has learnt about the problem. Every solver needs one, unless
  /// can_improve() is false.
  virtual void improve(Incumbent& incumbent, Run& run);
  /// Begins a search of its own, or goes on from wherever Stop ended the last call of either kind.
  /// Another search may have made the incumbent better in the meantime.
  virtual void resume(Incumbent& incumbent, Run& run) = 0;

  /// False for a method that cannot use a start. It is then refused as a local search.
  virtual bool can_improve() const { return true; }
  /// What improve() gets if the user gives it no budget: that many evaluations for each bit.
  virtual std::uint64_t sweeps_to_improve() const { return 1000; }
  /// Gives a run its first solution, which by default is a random one.
  virtual void evaluate_first(Run& run) { run.look_at(run.random().bits(run.size())); }

  /// For a set-up that takes too long for the constructor. It returns an encoding that lasts as
  /// long as the solver, or null if the problem turns out not to be what needs() describes.
  virtual const Encoding* set_up(const Poll& /*poll*/) { return &Encoding::same_bits(); }
  /// Such as "a set partition". It is empty if set_up() never returns null.
  virtual std::string needs() const { return ""; }

  void call(bool has_new_start, Run& run);
  bool suits_problem(const Problem& problem, const Poll& poll);

  bool is_set_up_ = false;
  /// Whether a new start has yet to reach improve(), as when Stop came during the set-up.
  bool has_new_start_ = false;
  /// Null for a problem that does not suit it.
  std::unique_ptr<Incumbent> incumbent_;
  /// The best score when a call last returned. Only a better one can give it more to try.
  std::optional<Score> exhausted_at_;
};

/// Calls `finish` after `step`, also when Stop cuts the step short.
template <class Step, class Finish>
void finishing(Step step, Finish finish) {
  try {
    step();
  } catch (const Stop&) {
    finish();
    throw;
  }
  finish();
}

}  // namespace bitclimb
