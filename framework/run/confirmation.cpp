#include "run/confirmation.hpp"

#include <algorithm>

#include "run/run_state.hpp"

namespace bitclimb::detail {
namespace {

/// The early call comes after this many evaluations, or after this share of the budget if sooner.
constexpr std::uint64_t kEvaluationsBeforeProbe = 16;
constexpr std::uint64_t kProbeAtOneIn = 10;

/// The search may begin one more call, and the last call follows it.
constexpr double kCallsInReserve = 2.5;
/// The search reads the clock only about once a millisecond.
constexpr double kLeastReserve = 0.005;
constexpr double kLargestShareInReserve = 1.0 / 3;

/// With threads, the leader may have no evaluator, and a new one may take long to start.
Evaluation& started_evaluation(RunState& state) {
  const auto& workers = state.thread_pool().workers();
  const bool is_own = state.evaluation().has_evaluator() || workers.empty();
  return is_own ? state.evaluation() : workers.front()->evaluation();
}

bool has_value(const Scope& scope) { return scope.has_best && scope.best_score.has_value(); }

}  // namespace

Confirmation::Confirmation(const Budget& budget)
    : search_limit_(budget.evaluations.value_or(kUnlimited)),
      probe_at_(std::min(kEvaluationsBeforeProbe, search_limit_ / kProbeAtOneIn)),
      seconds_(budget.seconds),
      wants_probe_(probe_at_ > 0) {
  held_ = (search_limit_ > 1 ? 1 : 0) + (wants_probe_ ? 1 : 0);
  if (budget.evaluations) search_limit_ -= held_;
}

std::uint64_t Confirmation::next_probe(std::uint64_t spent) const {
  return wants_probe_ && spent < probe_at_ ? probe_at_ : kUnlimited;
}

void Confirmation::probe_if_due(RunState& state) {
  const Scope& whole = state.scopes().whole();
  if (!wants_probe_ || confirmed_ || !has_value(whole)) return;
  const double began = state.seconds();
  const bool is_due = state.spent >= probe_at_ ||
                      (state.spent > 1 && began * kProbeAtOneIn >= seconds_.value_or(kNever));
  if (!is_due || !wants_probe_.exchange(false)) return;
  ++calls_;
  state.cache().compare(whole.best_score, started_evaluation(state).call_again(whole.best.bits()));
  probe_seconds_ = state.seconds() - began;
}

double Confirmation::seconds_per_call(const RunState& state) const {
  const auto evaluations = static_cast<double>(std::max<std::uint64_t>(state.spent, 1));
  return std::max(probe_seconds_.load(), state.seconds() / evaluations);
}

bool Confirmation::is_short_of_time(const RunState& state) const {
  if (!seconds_) return false;
  const double reserve = std::max(kCallsInReserve * seconds_per_call(state), kLeastReserve);
  return state.seconds() + std::min(reserve, kLargestShareInReserve * *seconds_) >= *seconds_;
}

bool Confirmation::ends_search(const RunState& state) const {
  return state.cache().noise_shown() || is_short_of_time(state);
}

void Confirmation::finish(RunState& state) {
  const bool is_spent = state.spent >= search_limit_;
  if (is_short_of_time(state)) state.note_end_of_search(StopReason::time);
  if (is_spent) state.note_end_of_search(StopReason::evaluations);
  const Scope& whole = state.scopes().whole();
  const bool has_time = !state.is_over() || seconds_per_call(state) < kLeastReserve;
  const bool makes_call = held_ > 0 && has_value(whole) && has_time && !state.must_stop() &&
                          confirmed_ != whole.best.bits();
  state.stop_holding_back();
  state.spent += is_spent ? held_ : calls_ + (makes_call ? 1 : 0);
  if (!makes_call) return;
  const Score again = started_evaluation(state).call_again(whole.best.bits());
  state.cache().compare(whole.best_score, again);
  if (!state.cache().noise_shown()) return;
  state.winner() = {whole.best.bits()};
  state.winner().add(again);
}

}  // namespace bitclimb::detail
