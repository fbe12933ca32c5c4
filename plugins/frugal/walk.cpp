#include "walk.hpp"

#include <algorithm>

namespace bitclimb::frugal {
namespace {

/// A group of idle bits tells most when it changes the value a little under half of the time. A bit
/// with much of that risk goes alone.
constexpr double kRiskOfAGroup = 0.45;
constexpr double kRiskAlone = 0.27;
/// A repair undoes most of a larger group, and slowly.
constexpr std::size_t kLargestRepairedGroup = 16;
/// So few that a search can change its mind soon.
constexpr std::uint64_t kTriesInASweep = 8;
/// Drawing a drift takes longer than passing a bit.
constexpr std::uint64_t kBitsForADrift = 8;
/// The drifts that a descent compares just after a gain, and when its patience is at an end.
constexpr double kFirstDraws = 4;
constexpr double kLastDraws = 24;

}  // namespace

Walk::Walk(Solution& x, Knowledge& knowledge, Repair* repair, Run& run)
    : x_(x),
      beliefs_(knowledge.beliefs),
      pairs_(knowledge.pairs),
      run_(run),
      attempts_(x, run, repair),
      order_(run.random().permutation(x.size())),
      largest_group_(repair != nullptr ? kLargestRepairedGroup : x.size()) {
  beliefs_.turn_to(x.bits());
  pairs_.forget_tries();
  attempts_.on_tried = [this](const Attempts::Attempt& attempt) {
    if (attempt.tag == kFlips) return beliefs_.learn(attempt);
    pairs_.learn(attempt, beliefs_);
  };
  attempts_.on_taken = [this](const Attempts::Attempt& attempt) {
    beliefs_.follow(attempt);
    pairs_.follow(attempt);
    if (attempt.gain > 0)
      longest_wait_ = std::max(longest_wait_, tries_ - std::exchange(gained_at_, tries_));
  };
}

void Walk::add(std::span<const Index> flips, double temperature, int tag) {
  ++tries_;
  attempts_.add(flips, temperature > 0 ? temperature * run_.random().exponential() : 0, tag);
}

bool Walk::sweep(double temperature, std::size_t draws) {
  Random& random = run_.random();
  const std::uint64_t before = tries_;
  std::vector<Index> group;
  double risk_of_group = 0;
  double drift = HUGE_VAL;
  for (std::size_t k = 0; k < order_.size() && tries_ - before < kTriesInASweep; ++k) {
    const Index bit = order_[passed_++ % order_.size()];
    if (k % kBitsForADrift == 0 && draws != kEveryBit) drift = beliefs_.draw_drift(draws, random);
    if (!beliefs_.is_idle(bit)) {
      const double allowed_loss = temperature > 0 ? temperature * random.exponential() : 0;
      if (beliefs_.hope(bit, drift) < -allowed_loss) continue;
      ++tries_;
      attempts_.add({&bit, 1}, allowed_loss, kFlips);
    } else if (const double risk = beliefs_.risk(bit); risk > kRiskAlone) {
      add({&bit, 1}, temperature);
    } else if (!beliefs_.is_known(bit) || random.chance(0.5 + risk)) {
      // Only some, since flipping them all back would show nothing new.
      group.push_back(bit);
      risk_of_group += risk;
      if (risk_of_group < kRiskOfAGroup && group.size() < largest_group_) continue;
      add(std::exchange(group, {}), 0);
      risk_of_group = 0;
    }
  }
  if (!group.empty()) add(group, 0);
  run_.stop_if_due();
  return tries_ > before;
}

bool Walk::try_pair(double temperature) {
  const auto pair = pairs_.choose(x_.bits(), beliefs_, run_.random());
  if (!pair) return false;
  const int ones = (x_[pair->front()] ? 1 : 0) + (x_[pair->back()] ? 1 : 0);
  add(*pair, temperature, Pairs::kTag + ones);
  // Pairs are chosen by the gains of single flips, which these two no longer have if they moved.
  for (const Index& bit : *pair) {
    if (!beliefs_.is_known(bit)) add({&bit, 1}, 0);
  }
  return true;
}

void Walk::survey() {
  const auto is_known = [&](Index bit) { return beliefs_.is_known(bit); };
  const std::uint64_t end = passed_ + order_.size();
  while (passed_ < end && !std::ranges::all_of(order_, is_known)) sweep(0, 1);
}

void Walk::descend(std::uint64_t patience, std::uint64_t patience_with_pairs) {
  descend_by_flips(patience);
  while (descend_by_pairs(patience_with_pairs)) descend_by_flips(patience);
  finish();
}

// Where gains have been coming slowly, it waits longer for the next.
void Walk::descend_by_flips(std::uint64_t patience) {
  gained_at_ = tries_;
  longest_wait_ = 0;
  while (tries_ - gained_at_ < patience + longest_wait_) {
    const double waited = static_cast<double>(tries_ - gained_at_) / static_cast<double>(patience);
    const auto draws = static_cast<std::size_t>(kFirstDraws + (kLastDraws - kFirstDraws) * waited);
    if (!sweep(0, draws) && !sweep(0, 4 * draws) && !sweep(0, kEveryBit)) return;
  }
}

bool Walk::descend_by_pairs(std::uint64_t patience) {
  const Score before = x_.score();
  if (patience == 0) return false;
  survey();
  // Only a pair shows what such a bit is worth.
  patience += beliefs_.count_walled();
  gained_at_ = tries_;
  for (std::uint64_t misses = 0; tries_ - gained_at_ + misses < patience;) {
    if (!try_pair(0)) ++misses;
  }
  return x_.score() > before;
}

}  // namespace bitclimb::frugal
