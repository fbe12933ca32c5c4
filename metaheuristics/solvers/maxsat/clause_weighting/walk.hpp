#pragma once

#include <bitclimb/toolkit/solver.hpp>

#include "assignment.hpp"

namespace bitclimb::weighting {

struct WalkSettings {
  std::size_t samples = 0;
  double memory = 0;
  double noise = 0;
  /// A soft clause's raise, as a share of its first penalty. A hard one's is all of it.
  double soft_raise = 0;
  /// If not 0, nothing fades, and the soft clauses are raised all together, while the cost is no
  /// less than the best. A hard one's raise is then this many times that of a mean soft one.
  double hard_raise = 0;
  /// A raise of the soft ones adds their first penalties, and then multiplies by this.
  double growth = 0;
  /// The chance of taking any improving flip.
  double slip = 0;
};

/// One try, from one start. It goes on where a Stop left it.
class ClauseWalk {
 public:
  ClauseWalk(const Formula& formula, const WalkSettings& settings, Bits start, const Run& run);

  /// Returns after that many steps without a new best of its own, or when no clause is false.
  /// `to_beat` is the cost of the best feasible solution that is known.
  void go(std::uint64_t patience, std::int64_t to_beat, Incumbent& incumbent, Run& run);
  bool is_perfect() const { return x_.false_hard().empty() && x_.false_soft().empty(); }

 private:
  std::int64_t base_of(Index c) const;
  void step(Incumbent& incumbent, Run& run);
  /// Notes it if it is.
  bool is_new_best(Assignment::Standing standing);
  Index better_of(Index a, Index b) const;
  Index pick_improving(Incumbent& incumbent, Random& random);
  Index escape(Incumbent& incumbent, Run& run);
  void raise_falsified(Run& run);
  void raise_objective();

  const Formula& formula_;
  WalkSettings settings_;
  std::vector<Index> soft_clauses_;
  /// The penalty for each unit of a soft clause's weight, before any raise.
  double soft_unit_ = 0;
  /// What the soft penalties are multiplied by, and what they will be at the next update.
  double scale_;
  double due_scale_;
  std::size_t raises_due_ = 0;
  Assignment x_;
  /// The penalties that raises fade to, if they do.
  std::vector<std::int64_t> bases_;
  std::vector<std::uint64_t> flipped_at_;
  double raises_ = 0;
  std::uint64_t step_ = 1;
  std::uint64_t improved_at_ = 0;
  std::int64_t to_beat_ = 0;
  std::optional<Assignment::Standing> best_;
};

}  // namespace bitclimb::weighting
