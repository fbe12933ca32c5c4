/// For a search that works from the views Constraints and Costs.
#pragma once

#include <bitclimb/parameters.hpp>
#include <bitclimb/reduction.hpp>
#include <bitclimb/search.hpp>
#include <memory>

namespace bitclimb {

namespace detail {
class Presolved;
}

/// A problem as a presolved BinaryProgram, with the best solution of that so far. A product or a
/// soft row has become a further bit, or a pair in the costs. It deals with the Run: it offers
/// solutions no more often than is cheap, and takes up those of other searches.
class Incumbent {
 public:
  /// All that are alive for one problem share one program.
  explicit Incumbent(Run& run);

  const BinaryProgram& program() const;
  /// What find_integers() gives for it.
  const std::vector<IntegerBits>& integers() const;

  /// Whether there is a feasible solution.
  bool exists() const { return exists_; }
  /// That solution; without one, the run's best.
  const Bits& bits() const { return bits_; }
  /// Infinite while there is none.
  double cost() const { return cost_; }
  /// Costs differ by multiples of this.
  double cost_step() const;

  /// Takes a solution in which all rows hold, if its cost is lower. Returns whether it did.
  bool propose(const Bits& x, double cost, Run& run);
  /// Until one exists: the closest that the search has come, for the run to report.
  void propose_infeasible(const Bits& x);
  /// For a search that has proved that nothing costs less. It ends the run, if there is a solution
  /// and the views are no guess and have every digit.
  void declare_optimal(Run& run);
  /// Use this in place of Run::charge.
  void charge(std::uint64_t candidates, Run& run) {
    run.charge(candidates);
    charged_ += candidates;
    if (has_news_ && charged_ >= charge_between_offers_) offer(run);
  }

 private:
  friend class ProgramSolver;
  void adopt(Run& run);
  void offer(Run& run);

  std::shared_ptr<const detail::Presolved> presolved_;
  Bits bits_;
  double cost_;
  bool exists_ = false;
  bool has_news_ = false;
  std::uint64_t charged_ = 0;
  std::uint64_t charge_between_offers_;
  std::optional<Score> adopted_;
};

/// For a Reduction. It outlasts a short turn, since it would have to start again in the next.
Reduction::Poll poll_of(const Run& run);

/// A metaheuristic that solves the Incumbent's program. A driver may give it many short turns, so
/// it should keep its state in members, and be ready to go on from wherever Stop was thrown.
class ProgramSolver : public Metaheuristic {
 public:
  /// Rejects a problem that lacks either view.
  explicit ProgramSolver(const Parameters& parameters);

  void search(Run& run) final;

 private:
  /// If not, search() returns at once, with a warning if it is the first search of its run. Only
  /// the presolve tells, so the constructor cannot.
  virtual bool suits(const BinaryProgram& /*program*/) const { return true; }
  /// The program has at least one bit, and is the same in each call. The incumbent may have become
  /// better since the last. Return when there is nothing more to try.
  virtual void solve(Incumbent& incumbent, Run& run) = 0;

  std::optional<Incumbent> incumbent_;
  /// The best score when solve() last returned. Only another can give it more to try.
  std::optional<Score> exhausted_at_;
};

}  // namespace bitclimb
