#pragma once

#include <bitclimb/run.hpp>
#include <bitclimb/views.hpp>
#include <memory>
#include <span>
#include <vector>

namespace bitclimb::sat {

/// As in DIMACS: a variable from 1, or its negative.
using Literal = int;

inline Literal literal_of(Formula::Literal literal) {
  const auto variable = static_cast<Literal>(Formula::bit_of(literal) + 1);
  return literal % 2 == 1 ? variable : -variable;
}

/// A literal that a solution pays for falsifying.
struct Goal {
  Literal literal;
  std::int64_t weight;
};

/// CaDiCaL with a formula's hard clauses, under a Run's budget. It counts its work, and not its
/// time, so a seed gives the same path with the same version of CaDiCaL.
class Oracle {
 public:
  enum class Use { proofs, nearby_models };
  enum class Answer { yes, no, unknown };
  static constexpr int kNoLimit = -1;

  Oracle(const Formula& formula, std::size_t bits, Use use, Random& random);
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  ~Oracle();

  /// Call it before all else. It goes on where a Stop left it.
  void load(Run& run);
  /// One for each soft clause: its literal if it has but one, or else a new one that implies it.
  const std::vector<Goal>& goals() const { return goals_; }
  /// The soft clause of each.
  const std::vector<Index>& goal_clauses() const { return goal_clauses_; }

  Literal new_variable() { return ++variables_; }
  void add_clause(std::span<const Literal> literals);
  void add_clause(std::initializer_list<Literal> literals) { add_clause(std::span(literals)); }
  /// The value that it tries first, from now on.
  void prefer(Literal literal);
  /// Whether the clauses alone are known to falsify it.
  bool is_ruled_out(Literal literal) const;

  /// Whether the clauses and assumptions can all hold; unknown after that many conflicts. A Stop
  /// loses nothing that it has learnt.
  Answer solve(std::span<const Literal> assumptions, int conflicts, Run& run);
  /// After a yes.
  bool holds(Literal literal);
  Bits model();
  /// After a no: whether that assumption is among those that cannot all hold.
  bool is_in_core(Literal assumption);

 private:
  class Engine;

  const Formula& formula_;
  std::size_t bits_;
  std::unique_ptr<Engine> engine_;
  Literal variables_;
  std::size_t loaded_ = 0;
  std::vector<Goal> goals_;
  std::vector<Index> goal_clauses_;
};

}  // namespace bitclimb::sat
