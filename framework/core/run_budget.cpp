// The half of RunState that counts, and decides when to stop.

#include <algorithm>
#include <cmath>

#include "core/run_state.hpp"
#include "core/simd.hpp"

namespace bitclimb::detail {

RunState::RunState(const Problem& problem, const Budget& budget, std::uint64_t seed,
                   std::size_t threads, Observer observer)
    : problem_(problem),
      sign_(problem.sense() == Sense::max ? 1 : -1),
      target_(budget.target),
      final_deadline_(budget.seconds.value_or(kNever)),
      threads_(problem.allows_threads() ? std::max<std::size_t>(threads, 1) : 1),
      observer_(std::move(observer)),
      run_(*this, Random(seed)),
      scopes_(1) {
  choose_vector_code();
  stamp = kNoStamp;
  violation_weight = problem.violation_weight();
  Scope& whole = scopes_.front();
  whole.limit = budget.evaluations.value_or(kUnlimited);
  whole.deadline = final_deadline_;
  if (budget.target) whole.goal = sign_ * *budget.target;
  if (const auto optimum = problem.bound(); optimum && budget.stop_at_optimum) {
    whole.goal = std::min(whole.goal, sign_ * *optimum);
  }
}

RunState::~RunState() = default;

void RunState::open_scope(const Budget& budget) {
  if (depth_ + 1 == scopes_.size()) scopes_.emplace_back();
  const Scope& outer = scopes_[depth_];
  Scope& inner = scopes_[++depth_];
  std::uint64_t evaluations = budget.evaluations.value_or(kUnlimited);
  double time = budget.seconds.value_or(kNever);
  if (budget.share && outer.limit != kUnlimited) {
    const double part =
        std::min(*budget.share, 1.0) * static_cast<double>(outer.limit - outer.first);
    evaluations = std::min(evaluations, static_cast<std::uint64_t>(std::max(1.0, part)));
  }
  if (budget.share && outer.deadline != kNever) {
    time = std::min(time, *budget.share * (outer.deadline - outer.start));
  }
  inner.first = spent;
  inner.limit = evaluations < outer.limit - spent ? spent + evaluations : outer.limit;
  inner.start = time != kNever || outer.deadline != kNever ? seconds() : 0;
  inner.deadline = std::min(outer.deadline, inner.start + time);
  inner.goal = budget.target ? sign_ * *budget.target : kNever;
  inner.has_best = false;
  next_check.store(0, std::memory_order_relaxed);
  update_margin();
}

void RunState::close_scope() {
  --depth_;
  update_margin();
}

void RunState::charge(std::uint64_t candidates) {
  if (due()) check();
  const std::uint64_t paid = std::min(candidates, scope().limit - spent);
  spent += paid;
  credit_ += paid;
  if (paid < candidates) throw Stop();
}

bool RunState::use_credit() {
  if (credit_ == 0) return false;
  --credit_;
  return true;
}

void RunState::check() {
  // Stored first, so that a tick which arrives during the check is not lost.
  next_check.store(scope().limit, std::memory_order_relaxed);
  if (has_ended()) {
    next_check.store(0, std::memory_order_relaxed);
    throw Stop();
  }
}

bool RunState::has_ended() const {
  for (std::size_t level = 0; level <= depth_; ++level) {
    if (scopes_[level].reached_goal()) return true;
  }
  return spent >= scope().limit || (team_ != nullptr && spent > team_->cutoff) ||
         (scopes_.front().has_best && out_of_time());
}

bool RunState::out_of_time() const {
  return interrupt_signal() != 0 || (team_ != nullptr && team_->dismissed) ||
         (scope().deadline != kNever && seconds() >= scope().deadline);
}

bool RunState::meets_a_goal(Score score) const {
  for (std::size_t level = 0; level <= depth_; ++level) {
    if (scopes_[level].meets_goal(score)) return true;
  }
  return false;
}

StopReason RunState::stop_reason() const {
  const Scope& whole = scopes_.front();
  if (whole.reached_goal()) {
    const bool on_target = target_ && whole.best_score.merit >= sign_ * *target_;
    return on_target ? StopReason::target : StopReason::optimum;
  }
  if (spent >= whole.limit) return StopReason::evaluations;
  if (seconds() >= whole.deadline) return StopReason::time;
  return interrupt_signal() != 0 ? StopReason::interrupted : StopReason::finished;
}

Result RunState::result() {
  Result result;
  result.evaluations = spent;
  result.seconds = seconds();
  result.stop = stop_reason();
  const Scope& whole = scopes_.front();
  if (!whole.has_best) return result;

  result.solution = whole.best.bits();
  result.history = history_;
  Score score = whole.best_score;
  // Other evaluators gave this very score for these bits in full, and may be slow to ask again.
  const auto is_incremental = [](const auto& state) { return state->incremental_ != nullptr; };
  if (is_incremental(this) || std::any_of(workers_.begin(), workers_.end(), is_incremental)) {
    score = checked(guarded([&] {
      return Outcome{problem_.value(result.solution), problem_.violation(result.solution)};
    }));
    const auto compare = [&](std::string_view what, double incremental, double full) {
      if (std::abs(full - incremental) <= 1e-6 * (1 + std::abs(full))) return;
      warn(
          fmt::format("problem '{}': incremental evaluation gave {} but the {} is {}; "
                      "try 'bitclimb check' on its plugin",
                      problem_.type(), incremental, what, full));
    };
    compare("value", sign_ * whole.best_score.merit, sign_ * score.merit);
    compare("violation", whole.best_score.violation, score.violation);
  }
  result.value = result.history.back().value = sign_ * score.merit + 0.0;
  result.violation = result.history.back().violation = score.violation;
  result.decoded = guarded([&] { return problem_.decode(result.solution); });
  return result;
}

}  // namespace bitclimb::detail
