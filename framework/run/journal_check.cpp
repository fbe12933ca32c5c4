#include "run/journal_check.hpp"

#include <algorithm>
#include <cmath>

#include "run/run_state.hpp"

namespace bitclimb::detail {
namespace {

constexpr std::size_t kMostSamples = 4;
/// Under noise, a journal is stale if samples are this many standard errors from their means.
constexpr double kErrorsIfStale = 8;

/// The solutions that the run may take from the journal, each with its measurements.
std::vector<Tally> journal_tallies(const EvaluationCache& cache) {
  std::vector<Tally> tallies;
  for (const auto& point : cache.journal()->calls()) {
    Tally tally{Bits::parse(point.first)};
    if (cache.refusal_of(tally.bits)) continue;
    for (const Outcome outcome : point.second) tally.add(cache.score_of(outcome));
    if (tally.count > 0) tallies.push_back(std::move(tally));
  }
  return tallies;
}

/// `first`, and then those in which most bits have a value that they have in no sample so far. So a
/// change to the data of any one variable is likely to show.
std::vector<const Tally*> varied_samples(const std::vector<Tally>& tallies, const Tally& first) {
  std::vector<const Tally*> samples = {&first};
  std::vector<std::uint64_t> varied(first.bits.words().size());
  const auto newly_varied = [&](const Tally& tally) {
    std::size_t count = 0;
    for (std::size_t w = 0; w < varied.size(); ++w)
      count += std::popcount((tally.bits.words()[w] ^ first.bits.words()[w]) & ~varied[w]);
    return count;
  };
  while (samples.size() < kMostSamples) {
    const Tally& next = *std::ranges::max_element(tallies, {}, newly_varied);
    if (newly_varied(next) == 0) break;
    samples.push_back(&next);
    for (std::size_t w = 0; w < varied.size(); ++w)
      varied[w] |= next.bits.words()[w] ^ first.bits.words()[w];
  }
  return samples;
}

[[noreturn]] void refuse_stale(const RunState& state, const Tally& held, Score now) {
  const auto shown = [&](Score score) {
    if (!score.has_value()) return std::string("a failure");
    return fmt::format("{}{}", merit_sign(state.problem().sense()) * score.merit + 0.0,
                       score.feasible() ? "" : fmt::format(" with violation {}", score.violation));
  };
  throw InputError("the journal {} has {} for the solution {}, but the objective now gives {}. {}",
                   state.cache().journal()->path(), shown(held.mean), quote(held.bits.to_string()),
                   shown(now),
                   now.has_value() ? "The objective or its data has changed, so give a new journal"
                                   : "Try again when it works, or give a new journal");
}

void check_exact_values(RunState& state, const std::vector<Tally>& tallies) {
  const Tally& best = *std::ranges::max_element(tallies, std::less<>(), &Tally::mean);
  for (const Tally* const held : varied_samples(tallies, best)) {
    const Score now = state.evaluation().call_again(held->bits);
    if (now.has_value() && !are_different(now, held->mean)) continue;
    state.cache().compare(now, state.evaluation().call_again(held->bits));
    if (state.cache().noise_shown()) return;
    refuse_stale(state, *held, now);
  }
  state.confirmation()->note_confirmed(best.bits);
}

void check_noisy_values(RunState& state, const std::vector<Tally>& tallies) {
  // With fewer, the calls would cost more than the journal saves.
  if (tallies.size() < 2 * kMostSamples) return;
  // The best mean has luck in it, so the samples start from the most measured solution.
  const std::vector<const Tally*> samples =
      varied_samples(tallies, *std::ranges::max_element(tallies, {}, &Tally::count));
  std::vector<Tally> fresh;
  for (const Tally* const held : samples) {
    Tally& tally = fresh.emplace_back(Tally{held->bits});
    for (int call = 0; call < 2; ++call) tally.add(state.evaluation().call_again(held->bits));
    if (tally.count < 2) return;
  }
  const double variance = std::max(pooled_variance(tallies), pooled_variance(fresh));
  // Noise with few outcomes may show no spread in so few calls.
  if (variance == 0) return;
  std::vector<std::size_t> far;
  for (std::size_t k = 0; k < samples.size(); ++k) {
    const double error = std::sqrt(variance * (0.5 + 1 / static_cast<double>(samples[k]->count)));
    if (std::abs(fresh[k].mean.merit - samples[k]->mean.merit) > kErrorsIfStale * error)
      far.push_back(k);
  }
  // A single one may be an outlier of noise with long tails.
  if (far.size() > 1) refuse_stale(state, *samples[far.front()], fresh[far.front()].mean);
}

}  // namespace

void check_journal(RunState& state) {
  if (state.cache().journal() == nullptr) return;
  const std::vector<Tally> tallies = journal_tallies(state.cache());
  if (tallies.empty()) return;
  if (state.cache().is_noisy()) return check_noisy_values(state, tallies);
  if (state.confirmation() != nullptr) check_exact_values(state, tallies);
}

}  // namespace bitclimb::detail
