#pragma once

#include <bitclimb/constraints.hpp>

namespace bitclimb {

/// A problem's views as a BinaryProgram. Its bits are the problem's, then the products, and then
/// one for each soft row that did not go into the costs, which lets that row break.
class Linearisation {
 public:
  /// Whether the views are no BinaryProgram as they are.
  static bool is_needed(const Constraints& constraints);

  explicit Linearisation(const Constraints& constraints);

  BinaryProgram program(const Costs& costs) const;
  /// A solution of the problem as one of the program, with the same cost.
  Bits extend(const Bits& x) const;

 private:
  void add_soft_rows(BinaryProgram& program) const;
  void add_products(BinaryProgram& program) const;
  void fold_soft_rows(Costs& costs) const;

  const Constraints& constraints_;
  std::vector<Index> folded_;
  std::vector<Index> relaxed_;
};

}  // namespace bitclimb
