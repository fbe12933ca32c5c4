// How a run's state becomes its Result.

#include <algorithm>
#include <bitclimb/penalties.hpp>
#include <cmath>

#include "core/run_state.hpp"

namespace bitclimb::detail {
namespace {

void warn_of_drift(const Problem& problem, std::string_view what, double incremental, double full) {
  // Far more than sums of doubles drift in any run.
  constexpr double kTolerance = 1e-6;
  if (std::abs(full - incremental) <= kTolerance * (1 + std::abs(full))) return;
  warn(
      fmt::format("problem '{}': incremental evaluation gave {} but the {} is {}; "
                  "try 'bitclimb check' on its plugin",
                  problem.type(), incremental, what, full));
}

void take_exact(const Evaluation::Exact& exact, Result& result) {
  result.value = result.history.back().value = exact.value.rounded() + 0.0;
  const double least = exact.violation > 0 ? std::numeric_limits<double>::denorm_min() : 0;
  result.violation = result.history.back().violation = std::max(least, exact.violation.rounded());
  if (Decimal::parse(fmt::format("{}", result.value)) != exact.value) {
    result.exact_value = exact.value.text();
  }
}

}  // namespace

void RunState::finish() {
  evaluation_.finish();
  for (const auto& worker : crew_.workers()) worker->finish();
}

StopReason RunState::stop_reason() const {
  const Scope& whole = scopes_.whole();
  if (whole.reached_goal()) {
    const bool on_target = budget_.target && whole.best_score.merit >= sign_ * *budget_.target;
    return on_target ? StopReason::target : StopReason::optimum;
  }
  if (is_refuted()) return StopReason::infeasible;
  if (spent >= whole.limit) return StopReason::evaluations;
  if (seconds() >= whole.deadline) return StopReason::time;
  return interrupt_signal() != 0 ? StopReason::interrupted : StopReason::finished;
}

Result RunState::unverified_result() const {
  Result result;
  result.evaluations = spent;
  result.charged = charged_;
  result.seconds = seconds();
  result.stop = stop_reason();
  if (bound_ != kNever) result.bound = sign_ * bound_ + 0.0;
  observations_.copy_to(result);
  if (const Scope& whole = scopes_.whole(); whole.has_best) {
    result.solution = whole.best.bits();
    result.value = sign_ * whole.best_score.merit + 0.0;
    result.violation = whole.best_score.violation;
    result.history = history_.steps();
  }
  return result;
}

Result RunState::result() {
  Result result = unverified_result();
  if (!scopes_.whole().has_best) return result;
  // Other evaluators gave this very score for these bits in full, and may be slow to ask again.
  const auto is_incremental = [](const auto& state) { return state->evaluation_.is_incremental(); };
  if (const auto exact = evaluation_.exactly(result.solution)) {
    take_exact(*exact, result);
  } else if (is_incremental(this) || std::ranges::any_of(crew_.workers(), is_incremental)) {
    const Score full = evaluation_.verify(result.solution);
    warn_of_drift(problem_, "value", result.value, sign_ * full.merit);
    warn_of_drift(problem_, "violation", result.violation, full.violation);
    result.value = result.history.back().value = sign_ * full.merit + 0.0;
    result.violation = result.history.back().violation = full.violation;
  }
  if (result.bound && result.stop == StopReason::optimum) result.bound = result.value;
  result.decoded = evaluation_.decode(result.solution);
  if (!result.feasible()) result.broken_rows = evaluation_.broken_rows(result.solution);
  // Looking for them only now must not make a timed run late.
  const bool is_timed = scopes_.whole().deadline != kNever;
  if (const auto* const penalties =
          is_timed ? problem_.view_at_hand<Penalties>() : problem_.view<Penalties>()) {
    result.penalty_rows = penalties->weights.size();
    result.broken_penalty_rows = penalties->count_broken(result.solution);
  }
  return result;
}

}  // namespace bitclimb::detail
