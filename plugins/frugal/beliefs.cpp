#include "beliefs.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::frugal {
namespace {

/// After a jump of more than one bit in this many, old gains say too little to be kept.
constexpr std::size_t kOneBitIn = 4;
/// Enough to see a change that comes one time in twenty, and few enough to follow the search.
constexpr std::size_t kDriftsKept = 96;
constexpr std::size_t kFewestDrifts = 12;
/// What the counts of a hazard keep at each test, so that they follow the search too.
constexpr double kFading = 0.93;
/// Equal losses of so many times the least step are no coincidence.
constexpr double kDepthOfAWall = 100;

}  // namespace

void Beliefs::turn_to(const Bits& x) {
  if (at_.size() == 0) {
    at_ = x;
    // At first, a move is taken to wake one idle bit.
    hazards_[1].exposure = hazards_[2].exposure = static_cast<double>(x.size());
    return;
  }
  std::vector<Index> flipped;
  find_differences(at_, x, flipped);
  at_ = x;
  changes_ += flipped.size();
  for (const Index bit : flipped) {
    bits_[bit].gain *= -1;
    bits_[bit].own_gain *= -1;
  }
  if (flipped.size() * kOneBitIn > x.size()) std::ranges::fill(bits_, Belief{});
}

Beliefs::Causes Beliefs::exposure_of(const Belief& belief) const {
  if (!belief.is_known) return {1, 0, 0};
  return {0, static_cast<double>(ties_ - belief.ties),
          static_cast<double>(changes_ - belief.changes)};
}

double Beliefs::risk(Index bit) const {
  const Causes exposure = exposure_of(bits_[bit]);
  double rate = bits_[bit].suspicion;
  for (std::size_t k = 0; k < exposure.size(); ++k)
    rate += exposure[k] * hazards_[k].events / hazards_[k].exposure;
  return rate;
}

double Beliefs::draw_drift(std::size_t draws, Random& random) const {
  if (drifts_.size() < kFewestDrifts) return HUGE_VAL;
  double most = 0;
  for (std::size_t k = 0; k < draws; ++k)
    most = std::max(most, drifts_[random.below(drifts_.size())]);
  return most;
}

void Beliefs::learn(const Attempts::Attempt& attempt) {
  const std::span<const Index> asked = std::span(attempt.flips).first(attempt.asked);
  if (asked.size() > 1 || is_idle(asked.front())) {
    turned_ += attempt.gain > 0 ? 1 : 0;
    learn_of_idle(asked, attempt.gain != 0);
  }
  if (asked.size() > 1) return;
  const Index bit = asked.front();
  if (const std::uint64_t moves = moves_since(bits_[bit]); moves > 0 && !is_idle(bit)) {
    note_drift((attempt.gain - gain(bit)) / std::sqrt(static_cast<double>(moves)));
    turned_ += gain(bit) < 0 && attempt.gain >= 0 ? 1 : 0;
  }
  double own = attempt.gain;
  for (const Index repairer : std::span(attempt.flips).subspan(1)) own -= own_gain(repairer);
  const double earlier = own_gain(bit);
  set(bit, attempt.gain, own, 0);
  if (attempt.gain != 0) least_step_ = std::min(least_step_, std::abs(attempt.gain));
  if (attempt.gain < 0) note_floor(attempt);
  if (is_walled(bit)) {
    bits_[bit].own_gain = earlier;
  } else {
    bits_[bit].merit_of_own = bits_[bit].merit;
  }
}

// Bits wake as a Poisson process. A change is put down to each bit and each cause by its rate.
void Beliefs::learn_of_idle(std::span<const Index> group, bool has_changed) {
  Causes exposure{};
  double rate = 0;
  for (const Index bit : group) {
    const Causes own = exposure_of(bits_[bit]);
    for (std::size_t k = 0; k < own.size(); ++k) exposure[k] += own[k];
    rate += risk(bit);
  }
  // Bits that are each idle may still matter together.
  const double least = 1 / static_cast<double>(bits_.size());
  const double unexplained = least * least * static_cast<double>(group.size());
  const double blame = has_changed ? 1 / (1 - portable_exp(-(rate + unexplained))) : 0;
  for (const Index bit : group) {
    if (is_idle(bit))
      set(bit, 0, group.size() == 1 ? own_gain(bit) : 0, blame * (risk(bit) + least * least));
  }
  for (std::size_t k = 0; k < exposure.size(); ++k) {
    if (exposure[k] == 0) continue;
    Hazard& hazard = hazards_[k];
    const double events = blame * exposure[k] * hazard.events / hazard.exposure;
    hazard = {kFading * hazard.events + events + least * least,
              kFading * hazard.exposure + exposure[k]};
    hazard.events = std::min(hazard.events, 2 * hazard.exposure);
  }
}

void Beliefs::follow(const Attempts::Attempt& attempt) {
  ++(attempt.gain == 0 ? ties_ : changes_);
  at_.flip(attempt.flips);
  if (attempt.flips.size() == 1) return set(attempt.flips.front(), -attempt.gain, -attempt.gain, 0);
  for (const Index& bit : attempt.flips) {
    const bool is_asked = &bit < attempt.flips.data() + attempt.asked;
    if (is_asked && attempt.asked > 1 && attempt.tag == kFlips && is_idle(bit)) continue;
    bits_[bit] = {.own_gain = -own_gain(bit)};
  }
}

void Beliefs::note_floor(const Attempts::Attempt& attempt) {
  if (!attempt.score.has_value()) return;
  const double merit = bits_[attempt.flips.front()].merit = attempt.score.merit;
  if (merit > floor_) return;
  is_floor_flat_ = merit == floor_ && (is_floor_flat_ || attempt.gain != gain_to_floor_ ||
                                       -attempt.gain > kDepthOfAWall * least_step_);
  floor_ = merit;
  gain_to_floor_ = attempt.gain;
}

std::size_t Beliefs::count_walled() const {
  std::size_t count = 0;
  for (Index bit = 0; bit < bits_.size(); ++bit) count += is_walled(bit) ? 1 : 0;
  return count;
}

void Beliefs::note_drift(double drift) {
  drifts_.resize(std::min(drifts_seen_ + 1, kDriftsKept));
  drifts_[drifts_seen_++ % kDriftsKept] = drift;
}

void Beliefs::set(Index bit, double gain, double own_gain, double suspicion) {
  bits_[bit] = {gain, own_gain, suspicion, ties_, changes_, true};
}

}  // namespace bitclimb::frugal
