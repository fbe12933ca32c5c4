/// For a solver that works from the views Constraints and Costs.
#pragma once

#include <bitclimb/toolkit/presolve.hpp>
#include <bitclimb/toolkit/solver.hpp>

namespace bitclimb {

/// A problem as a presolved BinaryProgram. A product or a soft constraint has become a further bit,
/// or a pair in the costs.
class Presolved : public Encoding {
 public:
  /// All that are alive for one problem are the same object, so a portfolio presolves once.
  static std::shared_ptr<const Presolved> of(const Problem& problem, const Poll& poll);

  virtual const BinaryProgram& program() const = 0;
  /// What find_integers() gives for the program.
  virtual const std::vector<IntegerBits>& integers() const = 0;
  /// Costs differ by multiples of this.
  virtual double cost_step() const = 0;
};

/// A solver whose incumbent is a solution of the presolved program, which has at least one bit.
class ProgramSolver : public Solver {
 public:
  /// Rejects a problem that lacks either view.
  explicit ProgramSolver(const Parameters& parameters);

 protected:
  const Presolved& presolved() const { return *presolved_; }
  const BinaryProgram& program() const { return presolved_->program(); }

 private:
  /// Called once after the presolve, to make the solver's state. A solver for one kind of program
  /// returns false for any other, and names its kind in needs().
  virtual bool prepare(const Poll& /*poll*/) { return true; }

  void evaluate_first(Run& run) final;
  const Encoding* set_up(const Poll& poll) final;

  const Problem& problem_;
  std::shared_ptr<const Presolved> presolved_;
};

}  // namespace bitclimb
