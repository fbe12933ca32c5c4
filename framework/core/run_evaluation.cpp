// The half of RunState that drives the evaluator and keeps the best solutions.

#include <cmath>

#include "core/run_state.hpp"

namespace bitclimb::detail {

Evaluator& RunState::evaluator() {
  if (!evaluator_) {
    evaluator_ = guarded([&] { return problem_.make_evaluator(run_); });
    if (!evaluator_) throw ComponentError(Problem::kKind, problem_.type(), "it made no evaluator");
    incremental_ = dynamic_cast<IncrementalEvaluator*>(evaluator_.get());
  }
  return *evaluator_;
}

void RunState::finish() {
  if (evaluator_) guarded([&] { evaluator_->finish(); });
  for (const auto& worker : workers_) worker->finish();
}

Score RunState::checked(Outcome outcome) const {
  if (!std::isfinite(outcome.value) || !std::isfinite(outcome.violation) || outcome.violation < 0)
      [[unlikely]] {
    throw ComponentError(
        Problem::kKind, problem_.type(),
        std::isfinite(outcome.value)
            ? fmt::format("it gave the violation {}, which must be 0 or more", outcome.violation)
            : fmt::format("it gave the value {}, which is not a finite number",
                          std::isnan(outcome.value) ? "NaN" : "infinity"));
  }
  return {sign_ * outcome.value, outcome.violation};
}

Score RunState::evaluate(const Bits& bits) {
  Evaluator& full = evaluator();
  return checked(guarded([&] { return full.evaluate(bits); }));
}

Score RunState::reset(const Bits& bits) {
  evaluator();
  const Score score = incremental_ == nullptr
                          ? evaluate(bits)
                          : checked(guarded([&] { return incremental_->reset(bits); }));
  trail_.assign(bits);
  if (stamp == kNoStamp) {
    look_stamps_.resize(bits.size());
    looked_at = look_stamps_.data();
    const auto offered =
        incremental_ == nullptr ? IncrementalEvaluator::Table{} : incremental_->table();
    if (offered.deltas.size() == bits.size()) {
      table = offered.deltas.data();
      table_size = bits.size();
      factor = sign_ * offered.unit;
    } else {
      looked_scores.resize(bits.size());
    }
  }
  arrive(score);
  return score;
}

void RunState::turn_to(const Bits& bits, Score score) {
  if (stamp != kNoStamp && incremental_ == nullptr) {
    trail_.assign(bits);
    return arrive(score);
  }
  if (stamp != kNoStamp) find_differences(trail_.bits(), bits, differences_);
  if (stamp == kNoStamp || differences_.size() > bits.size() / 4) {
    reset(bits);
  } else {
    move(differences_, score);
  }
}

Score RunState::peek(std::span<const Index> flips) {
  return checked(guarded([&] {
    if (incremental_ != nullptr) return incremental_->peek(trail_.bits(), flips);
    return trail_.with_flipped(flips, [&](const Bits& x) { return evaluator_->evaluate(x); });
  }));
}

void RunState::move(std::span<const Index> flips, Score score) {
  for (const Index bit : flips) {
    if (incremental_ != nullptr) guarded([&] { incremental_->flip(trail_.bits(), bit); });
    trail_.flip(bit);
  }
  arrive(score);
}

void RunState::arrive(Score score) {
  ++stamp;
  merit_ = score.merit;
  update_margin();
}

std::optional<std::span<const Index>> RunState::affected(Index bit) {
  evaluator();
  if (incremental_ == nullptr) return std::nullopt;
  return guarded([&] { return incremental_->affected(bit); });
}

template <class Take>
void RunState::keep_in_scopes(Score score, bool record_it, Take take) {
  // An outer scope's best is at least as good as an inner one's.
  for (std::size_t level = depth_ + 1; level-- > 0;) {
    Scope& open = scopes_[level];
    if (open.has_best && !(score > open.best_score)) break;
    take(open.best);
    open.has_best = true;
    open.best_score = score;
    if (open.meets_goal(score)) next_check.store(0, std::memory_order_relaxed);
    if (level == 0 && record_it) {
      record({spent, seconds(), sign_ * score.merit + 0.0, score.violation});
      if (observer_) observer_(history_.back());
    }
  }
  update_margin();
}

void RunState::keep_better(std::span<const Index> flips, Score score) {
  keep_in_scopes(score, true, [&](Trail::Snapshot& best) { best.take(trail_, flips); });
}

void RunState::keep(const Bits& bits, Score score, bool record) {
  keep_in_scopes(score, record, [&](Trail::Snapshot& best) { best.take(bits); });
}

void RunState::record(const Improvement& improvement) {
  constexpr std::size_t kKeptInFull = 10'000;
  if (history_.size() > kKeptInFull) {
    const std::uint64_t before = history_[history_.size() - 2].evaluations;
    if (history_.back().evaluations - before < before / 1000) history_.pop_back();
  }
  history_.push_back(improvement);
}

}  // namespace bitclimb::detail
