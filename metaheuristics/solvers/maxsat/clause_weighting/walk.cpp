// Dynamic local search: descend on a sum of penalties, and raise those of the falsified clauses at
// each local optimum. Either old raises fade, as in SAPS and SATLike; or the objective is one more
// constraint, which is raised as a whole and so keeps its proportions, as in SPB-MaxSAT (Zheng,
// Chen, Li and He, 2024).

#include "walk.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::weighting {
namespace {

/// The penalty of a hard clause, or of a soft one of mean weight, before any raise.
constexpr double kUnit = 1 << 20;
/// Of all soft penalties together, so that no score overflows.
constexpr double kMostSoftPenalty = 0x1p61;
/// They are brought up to date when they are this far behind, or after one raise for so many of
/// them.
constexpr double kLargestLag = 1.1;
constexpr std::size_t kSoftClausesForARaise = 32;

std::vector<Index> soft_clauses_of(const Formula& formula) {
  std::vector<Index> soft;
  for (Index c = 0; c < formula.clause_count(); ++c) {
    if (formula.weights[c] != Formula::kHard) soft.push_back(c);
  }
  return soft;
}

double soft_unit_of(const Formula& formula, std::span<const Index> soft) {
  double total = 0;
  for (const Index c : soft) total += static_cast<double>(formula.weights[c]);
  return total > 0 ? kUnit * static_cast<double>(soft.size()) / total : 0;
}

}  // namespace

ClauseWalk::ClauseWalk(const Formula& formula, const WalkSettings& settings, Bits start,
                       const Run& run)
    : formula_(formula),
      settings_(settings),
      soft_clauses_(soft_clauses_of(formula)),
      soft_unit_(soft_unit_of(formula, soft_clauses_)),
      scale_(settings.hard_raise > 0 && !run.best_score().feasible() ? 0 : 1),
      due_scale_(scale_),
      x_(
          formula, std::move(start), [this](Index c) { return base_of(c); }, run),
      flipped_at_(run.size()) {
  bases_.resize(settings.hard_raise > 0 ? 0 : formula.clause_count());
  for (Index c = 0; c < bases_.size(); ++c) bases_[c] = x_.penalty(c);
}

std::int64_t ClauseWalk::base_of(Index c) const {
  const std::int64_t weight = formula_.weights[c];
  const double base = weight < 0 ? kUnit : scale_ * soft_unit_ * static_cast<double>(weight);
  return std::max<std::int64_t>(1, static_cast<std::int64_t>(base));
}

void ClauseWalk::go(std::uint64_t patience, std::int64_t to_beat, Run& run) {
  to_beat_ = to_beat;
  try {
    for (; step_ - improved_at_ < patience && !is_perfect(); ++step_) step(run);
  } catch (const Stop&) {
    conclude(run);
    throw;
  }
  conclude(run);
}

void ClauseWalk::step(Run& run) {
  const Index bit = x_.improving().empty() ? escape(run) : pick_improving(run);
  const Assignment::Standing before = x_.standing();
  x_.flip(bit);
  flipped_at_[bit] = step_;
  // The best is copied only on leaving it.
  if (x_.standing() < before && (!best_ || before > *best_)) remember(before).flip(bit);
  // An offer takes as long as a step for so many literals, so offers cannot come much more often.
  constexpr std::size_t kLiteralsInAStep = 20;
  if (is_unoffered_ && step_ - offered_at_ > formula_.literals.size() / kLiteralsInAStep)
    offer(run);
}

Bits& ClauseWalk::remember(Assignment::Standing standing) {
  best_ = standing;
  improved_at_ = step_;
  if (standing.first == 0) to_beat_ = std::min(to_beat_, -standing.second);
  is_unoffered_ = true;
  return best_bits_ = x_.bits();
}

void ClauseWalk::offer(Run& run) {
  offered_at_ = step_;
  if (std::exchange(is_unoffered_, false)) run.offer(best_bits_);
}

void ClauseWalk::conclude(Run& run) {
  if (!best_ || x_.standing() > *best_) remember(x_.standing());
  offer(run);
}

/// By score, and then the one that has waited longest.
Index ClauseWalk::better_of(Index a, Index b) const {
  if (x_.score(a) != x_.score(b)) return x_.score(a) > x_.score(b) ? a : b;
  return flipped_at_[a] <= flipped_at_[b] ? a : b;
}

Index ClauseWalk::pick_improving(Run& run) {
  const std::span<const Index> all = x_.improving().items();
  const std::size_t looks = std::min(all.size(), settings_.samples);
  run.charge(looks);
  if (settings_.slip > 0 && run.random().chance(settings_.slip))
    return x_.improving().any(run.random());
  const auto candidate = [&](std::size_t k) {
    return looks == all.size() ? all[k] : x_.improving().any(run.random());
  };
  Index best = candidate(0);
  for (std::size_t k = 1; k < looks; ++k) best = better_of(best, candidate(k));
  return best;
}

/// At a local optimum: raises penalties, and picks a bit that mends a falsified clause.
Index ClauseWalk::escape(Run& run) {
  Random& random = run.random();
  const IndexSet& falsified = x_.false_hard().empty() ? x_.false_soft() : x_.false_hard();
  const auto clause = formula_.clause(falsified.any(random));
  run.charge(clause.size());
  if (settings_.hard_raise > 0) {
    const auto raise = static_cast<std::int64_t>(settings_.hard_raise * kUnit);
    for (const Index c : x_.false_hard().items()) x_.add_penalty(c, raise);
    if (x_.cost() >= to_beat_) raise_objective();
  } else {
    raise_falsified(run);
  }
  if (random.chance(settings_.noise)) return Formula::bit_of(clause[random.below(clause.size())]);
  Index best = Formula::bit_of(clause.front());
  for (const Formula::Literal literal : clause) best = better_of(best, Formula::bit_of(literal));
  return best;
}

void ClauseWalk::raise_falsified(Run& run) {
  const IndexSet& falsified = x_.false_hard().empty() ? x_.false_soft() : x_.false_hard();
  const double raise = x_.false_hard().empty() ? settings_.soft_raise : 1;
  for (const Index c : falsified.items()) {
    x_.add_penalty(c, 1 + static_cast<std::int64_t>(raise * static_cast<double>(bases_[c])));
  }
  raises_ += static_cast<double>(falsified.items().size());
  if (raises_ <= settings_.memory * static_cast<double>(formula_.clause_count())) return;
  raises_ = 0;
  for (Index c = 0; c < bases_.size(); ++c) {
    if (c % 1024 == 0) run.stop_if_due();
    if (const std::int64_t excess = x_.penalty(c) - bases_[c]; excess > 0)
      x_.add_penalty(c, -(excess + 3) / 4);
  }
}

void ClauseWalk::raise_objective() {
  const auto count = static_cast<double>(soft_clauses_.size());
  due_scale_ = std::min(settings_.growth * (due_scale_ + 1), kMostSoftPenalty / kUnit / count);
  ++raises_due_;
  if (due_scale_ < kLargestLag * scale_ &&
      kSoftClausesForARaise * raises_due_ < soft_clauses_.size())
    return;
  raises_due_ = 0;
  scale_ = due_scale_;
  for (const Index c : soft_clauses_) x_.add_penalty(c, base_of(c) - x_.penalty(c));
}

}  // namespace bitclimb::weighting
