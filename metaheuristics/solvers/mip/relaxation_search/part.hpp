#pragma once

#include <bitclimb/program_solver.hpp>

#include "tree.hpp"

namespace bitclimb::relaxation {

/// What the relaxation makes of each bit of the incumbent's program. Empty until it is solved.
struct Guide {
  std::vector<double> values;
  std::vector<double> reduced_costs;
};

/// The search of the incumbent's program, or of what is left of it with some bits fixed.
class Part {
 public:
  /// Null if the rows cannot hold with those fixings.
  static std::unique_ptr<Part> with(std::vector<Fixing> fixings, const Incumbent& incumbent,
                                    Run& run);
  /// Of the whole, without a reduction.
  Part(std::optional<Reduction> reduction, const Incumbent& incumbent, Random& random);

  bool is_whole() const { return !reduction_; }
  Tree& tree() { return tree_; }

  /// Takes a step. Returns whether it improved the incumbent.
  bool advance(Incumbent& incumbent, Run& run);
  /// Writes the root's solution over the bits that it has.
  void write(Guide& guide, const Tree::Root& root) const;

 private:
  std::optional<Reduction> reduction_;
  Tree tree_;
  double guided_by_ = HUGE_VAL;
};

}  // namespace bitclimb::relaxation
