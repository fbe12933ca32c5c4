#pragma once

#include <bitclimb/toolkit/program_solver.hpp>

#include "tree.hpp"

namespace bitclimb::relaxation {

/// What the relaxation makes of each bit of the incumbent's program. Empty until it is solved.
struct Guide {
  std::vector<double> values;
  std::vector<double> reduced_costs;
};

/// The search of the incumbent's program, or of what is left of it with some bits fixed.
class Subproblem {
 public:
  /// Null if the constraints cannot be satisfied with those fixings.
  static std::unique_ptr<Subproblem> with(const std::vector<Fixing>& fixings,
                                          const Presolved& whole, Run& run);
  /// Without a presolve, it is the whole.
  Subproblem(std::optional<Presolve> presolve, const Presolved& whole, Random& random);

  bool is_whole() const { return !presolve_; }
  Tree& tree() { return tree_; }

  /// Takes a step. Returns whether it improved the incumbent.
  bool advance(Incumbent& incumbent, Run& run);
  /// Writes the root's solution over the bits that it has.
  void write(Guide& guide, const Tree::Root& root) const;

 private:
  const Presolved& whole_;
  std::optional<Presolve> presolve_;
  Tree tree_;
  double guided_by_ = HUGE_VAL;
};

}  // namespace bitclimb::relaxation
