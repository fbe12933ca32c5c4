#pragma once

#include <array>

#include "simplex.hpp"

namespace bitclimb::relaxation {

/// A step down the tree, after which a variable is at least, or at most, that value.
struct Branch {
  Index variable;
  bool goes_up;
  std::int64_t value;
};

/// Chooses which fraction to settle next, and which way first.
class Branching {
 public:
  Branching(const IntegerProgram& program, double cost_step)
      : program_(program), cost_step_(cost_step), pseudo_costs_(program.size()) {}

  /// For the next plunge. No one rule finds solutions on all models.
  void change_rule(Random& random);
  /// The values of a solution to plunge towards.
  void guide(std::vector<std::int64_t> values) { guide_ = std::move(values); }

  /// Nothing if the domains have come to rule out each fraction.
  std::optional<Branch> choose(std::span<const Index> fractional, const Simplex& simplex,
                               const Domains& domains, Random& random) const;

  /// What moving the variable that way has raised the bound by, for each unit of the way.
  double pseudo_cost(Index variable, bool goes_up) const;
  void learn(const Branch& branch, double loss);

 private:
  enum class Rule { pseudo_costs, nearest_up, guided, cheapest_rows };
  struct Mean {
    double total = 0;
    double count = 0;
  };
  struct Opinion {
    double merit;
    bool goes_up;
  };

  Opinion judge(Index variable, std::int64_t below, double fraction) const;

  const IntegerProgram& program_;
  double cost_step_;
  Rule rule_ = Rule::nearest_up;
  std::vector<std::int64_t> guide_;
  /// Down and up.
  std::vector<std::array<Mean, 2>> pseudo_costs_;
  std::array<Mean, 2> all_pseudo_costs_;
};

}  // namespace bitclimb::relaxation
