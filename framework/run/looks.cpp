// How a run pays for looking at solutions: one at a time or in a batch, with its memory or without.

#include "run/run_state.hpp"

namespace bitclimb::detail {

PointKey RunState::key_of(const Bits& bits) {
  return PointKey::of(cache_->canonical(bits, spare_));
}

std::optional<Score> RunState::recall(const Bits& bits) {
  if (!is_remembering()) return std::nullopt;
  if (const Score* const known = memory_.scores.find(key_of(bits))) return *known;
  const std::optional<Outcome> refusal = cache_->refusal_of(bits);
  return refusal ? std::optional(Score{0, refusal->violation}) : std::nullopt;
}

void RunState::remember(const Bits& bits, Score score) {
  if (!is_remembering()) return;
  memory_.note_payment();
  if (!cache_->is_noisy()) memory_.scores.put(key_of(bits), score);
}

void RunState::pay_for_repeat() {
  if (due()) check();
  if (memory_.grants_a_repeat()) return;
  ++spent;
  memory_.note_payment();
}

void RunState::set_remembering(bool is_on) {
  memory_.depth += is_on ? 1 : -1;
  evaluation_.reuse_outcomes(is_remembering() && !cache_->is_noisy());
  if (is_on && scope().has_best) remember(scope().best.bits(), scope().best_score);
  if (stamp == kNoStamp) return;
  set_up_cursor();
  arrive();
}

Score RunState::look_at(const Bits& bits) {
  std::optional<Score> score = recall(bits);
  if (score) {
    pay_for_repeat();
  } else {
    spend();
    remember(bits, score.emplace(evaluation_.evaluate(bits)));
  }
  keep(bits, *score);
  return *score;
}

Score RunState::start_from(const Bits& bits) {
  std::optional<Score> score = recall(bits);
  if (score) {
    pay_for_repeat();
    turn_to(bits, *score);
  } else {
    spend();
    remember(bits, score.emplace(reset(bits)));
  }
  keep(std::span<const Index>{}, *score);
  return *score;
}

Score RunState::peek_or_recall(std::span<const Index> flips) {
  neighbour_ = evaluation_.trail().bits();
  neighbour_.flip(flips);
  if (const std::optional<Score> known = recall(neighbour_)) {
    pay_for_repeat();
    return *known;
  }
  spend();
  const Score score = evaluation_.peek(flips);
  remember(neighbour_, score);
  return score;
}

std::vector<Score> RunState::look_at_all(std::span<const Bits> batch) {
  std::vector<Score> scores(batch.size());
  const bool is_together = evaluation_.takes_batches();
  std::vector<Bits> unknown;
  std::vector<std::size_t> places;
  // Those that will be known once the rest are.
  std::vector<std::size_t> twins;
  PointTable<bool> asked;
  for (std::size_t k = 0; k < batch.size(); ++k) {
    if (!is_together || recall(batch[k])) {
      scores[k] = look_at(batch[k]);
    } else if (asked.find(key_of(batch[k])) != nullptr) {
      twins.push_back(k);
    } else {
      if (is_remembering() && !cache_->is_noisy()) asked.put(key_of(batch[k]), true);
      unknown.push_back(batch[k]);
      places.push_back(k);
    }
  }
  if (unknown.empty()) return scores;

  if (due()) check();
  unknown.resize(std::min<std::uint64_t>(unknown.size(), limit() - spent));
  std::size_t answered = 0;
  evaluation_.evaluate_all(unknown, [&](std::size_t k, Score score) {
    ++spent;
    ++answered;
    remember(unknown[k], score);
    keep(unknown[k], scores[places[k]] = score);
  });
  if (answered < places.size()) throw Stop();
  for (const std::size_t k : twins) scores[k] = look_at(batch[k]);
  return scores;
}

}  // namespace bitclimb::detail
