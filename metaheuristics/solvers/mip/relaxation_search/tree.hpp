#pragma once

#include <cmath>
#include <memory>

#include "branching.hpp"

namespace bitclimb::relaxation {

/// Branch and bound, a little at a time. It plunges from a promising node to a leaf, since it is
/// after solutions more than bounds.
class Tree {
 public:
  /// The relaxation of the whole program.
  struct Root {
    double bound;
    std::vector<double> values{};
    std::vector<double> reduced_costs{};
    std::vector<std::int64_t> lower{};
    std::vector<std::int64_t> upper{};
  };

  /// Both must outlive it. Costs differ by multiples of `cost_step`.
  Tree(const BinaryProgram& program, const std::vector<IntegerBits>& integers, double cost_step,
       Random& random);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree() = default;

  /// Does an iteration's work, or a node's. Returns a solution if it finds one that costs less than
  /// `best`, which must never rise.
  std::optional<Bits> advance(double best, Random& random);
  /// A solution to plunge towards.
  void guide(const Bits& x) { branching_.guide(program_.to_values(x)); }

  bool is_exhausted() const { return !node_ && open_.empty(); }
  /// Whether it is, and no node was dropped for any reason but a sure one.
  bool has_proof() const { return is_exhausted() && !has_guessed_; }
  std::uint64_t plunges() const { return plunges_; }
  const std::optional<Root>& root() const { return root_; }
  const IntegerProgram& program() const { return program_; }
  std::uint64_t take_work() {
    return simplex_.take_work() + domains_.take_work() + std::exchange(work_, 0);
  }

 private:
  struct Node {
    std::vector<Branch> path;
    /// These two are of its parent.
    double bound = -HUGE_VAL;
    std::shared_ptr<const std::vector<Index>> basic{};
    /// A guess at the cost of its best solution.
    double estimate = -HUGE_VAL;
    /// How far the last branch moved its variable.
    double distance = 0;
    std::uint64_t number = 0;

    std::size_t bytes() const;
  };

  double cutoff() const;
  bool take(const Branch& branch);
  void start_plunge(Random& random);
  /// Leaves the current node for its sibling, if that is still at hand.
  void backtrack();
  void shelve(Node node);
  std::optional<Bits> conclude(Random& random);
  /// Those of the root if it is given, and otherwise of the node that has just been solved.
  bool fix_by_reduced_costs(double bound, const Root* root);
  std::optional<Bits> rounded();
  std::optional<Bits> if_better(std::span<const std::int64_t> values);

  void learn(double bound);
  std::optional<Branch> any_branch() const;
  void branch(const Branch& chosen, double bound);

  IntegerProgram program_;
  Domains domains_;
  Simplex simplex_;
  double cost_step_;
  /// This and all bounds are without the constant.
  double best_ = HUGE_VAL;
  Branching branching_;
  std::optional<Root> root_;
  /// The state of the domains at the root, and the cutoff that it takes account of.
  std::size_t root_mark_ = 0;
  double root_cutoff_ = HUGE_VAL;

  /// The one that is being solved, and the other child of its parent.
  std::unique_ptr<Node> node_;
  std::unique_ptr<Node> sibling_;
  std::size_t parent_mark_ = 0;
  std::uint64_t node_iterations_ = 0;
  std::uint64_t dead_ends_ = 0;
  /// A heap, with the least estimate on top.
  std::vector<Node> open_;
  std::size_t open_bytes_ = 0;
  std::uint64_t nodes_ = 0;
  std::uint64_t plunges_ = 0;
  bool has_guessed_ = false;

  std::vector<Index> fractional_;
  std::uint64_t work_ = 0;
};

}  // namespace bitclimb::relaxation
