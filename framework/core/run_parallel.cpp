// The part of RunState that splits a run among threads and merges what they find.

#include <algorithm>
#include <exception>
#include <thread>

#include "core/run_state.hpp"

namespace bitclimb::detail {

void RunState::join(const RunState& parent, Team& team, std::uint64_t evaluations) {
  team_ = &team;
  began_ = parent.began_;
  final_deadline_ = parent.final_deadline_;
  spent = credit_ = 0;
  history_.clear();
  Scope& whole = scopes_.front();
  whole.limit = evaluations;
  whole.start = seconds();
  whole.deadline = parent.scope().deadline;
  whole.goal = kNever;
  for (std::size_t level = 0; level <= parent.depth_; ++level) {
    whole.goal = std::min(whole.goal, parent.scopes_[level].goal);
  }
  whole.has_best = false;
  if (parent.scope().has_best) keep(parent.scope().best.bits(), parent.scope().best_score, false);
  update_margin();
  next_check.store(0, std::memory_order_relaxed);
}

void RunState::in_parallel(const std::function<void(Run&, std::size_t)>& search) {
  if (threads_ == 1) return search(run_, 0);
  check();
  Team team;
  const bool counted = scope().limit != kUnlimited;
  const std::uint64_t left = scope().limit - spent;
  for (std::size_t k = 0; k < threads_; ++k) {
    if (k == workers_.size()) {
      workers_.push_back(
          std::make_unique<RunState>(problem_, Budget{}, run_.random().next(), 1, observer_));
    }
    workers_[k]->join(*this, team,
                      counted ? left / threads_ + (k < left % threads_ ? 1 : 0) : kUnlimited);
  }

  std::vector<std::exception_ptr> errors(threads_);
  const auto work = [&](std::size_t k) {
    RunState& worker = *workers_[k];
    try {
      search(worker.run_, k);
    } catch (const Stop&) {
      // The worker's share has ended; whether the run has is decided below.
    } catch (...) {
      errors[k] = std::current_exception();
      team.dismissed = true;
    }
    if (!worker.scopes_.front().reached_goal()) return;
    // Under a count, the winner is whoever needed the fewest evaluations, not the quickest.
    if (!counted) team.dismissed = true;
    const std::uint64_t needed = worker.history_.back().evaluations;
    std::uint64_t cutoff = team.cutoff;
    while (counted && needed < cutoff && !team.cutoff.compare_exchange_weak(cutoff, needed)) {
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (std::size_t k = 1; k < threads_; ++k) helpers.emplace_back(work, k);
    work(0);
  }
  merge(team);
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
  check();
}

void RunState::merge(const Team& team) {
  const std::uint64_t cutoff = team.cutoff;
  const std::uint64_t before = spent;
  std::vector<Improvement> found;
  const RunState* winner = nullptr;
  for (const auto& worker : workers_) {
    worker->team_ = nullptr;
    spent += std::min(worker->spent, cutoff);
    const auto& history = worker->history_;
    std::copy_if(history.begin(), history.end(), std::back_inserter(found),
                 [&](const Improvement& step) { return step.evaluations <= cutoff; });
    if (history.empty() || history.back().evaluations > cutoff) continue;
    const auto order = winner == nullptr
                           ? std::partial_ordering::greater
                           : worker->scope().best_score <=> winner->scope().best_score;
    if (std::is_gt(order) ||
        (std::is_eq(order) && history.back().evaluations < winner->history_.back().evaluations)) {
      winner = worker.get();
    }
  }
  if (winner == nullptr) return;

  const bool counted = scope().limit != kUnlimited;
  std::stable_sort(found.begin(), found.end(), [&](const auto& a, const auto& b) {
    return counted ? a.evaluations < b.evaluations : a.seconds < b.seconds;
  });
  const auto score_of = [&](const Improvement& step) {
    return Score{sign_ * step.value, step.violation};
  };
  std::optional<Score> best;
  if (scopes_.front().has_best) best = scopes_.front().best_score;
  for (Improvement step : found) {
    if (best && !(score_of(step) > *best)) continue;
    best = score_of(step);
    step.evaluations = std::min(spent, before + step.evaluations * threads_);
    if (!history_.empty()) {
      step.evaluations = std::max(step.evaluations, history_.back().evaluations);
      step.seconds = std::max(step.seconds, history_.back().seconds);
    }
    record(step);
  }
  keep(winner->scope().best.bits(), winner->scope().best_score, false);
}

}  // namespace bitclimb::detail
