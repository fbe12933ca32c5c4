// How `replica_annealing` divides its effort. All of it is policy, tuned on Gset and on generated
// graphs; `sweeps` is the length of the anneal that a step follows.
#pragma once

#include <algorithm>
#include <cstddef>

namespace bitclimb::annealing::effort {

// Shares of the budget that is left, past which an anneal cools faster.

/// Replicas that were resampled or reheated are alike, so little is left to recombine.
inline constexpr double kShareForAlikeReplicas = 0.7;
/// Diverse replicas have more to recombine, so more of the budget is kept for that.
inline constexpr double kShareForDiverseReplicas = 0.5;

/// In one anneal. Each ranks all replicas, which costs a few sweeps.
inline constexpr std::size_t kResamplings = 40;

// Recombining the replicas of one anneal.

/// A crossing costs a few sweeps, so a short anneal affords only its best replicas.
constexpr std::size_t crossings(std::size_t sweeps) { return 4 + sweeps / 4; }
/// Where parents differ in one large piece, crossing them gives nothing. It ends once it has read
/// this many differing bits in vain.
constexpr std::size_t fruitless_bits(std::size_t size, std::size_t sweeps) {
  return size * (50 + sweeps) / 100;
}

/// With more, few neighbours agree in all of them, and the contraction is barely smaller.
inline constexpr std::size_t kParentsInMerge = 12;
/// A merge costs about as much as this many sweeps, so shorter anneals have none.
inline constexpr std::size_t kSweepsForAMerge = 50;
/// Later merges have worse parents, so they seldom gain after these did not.
inline constexpr std::size_t kFruitlessMerges = 2;
/// A contraction is small and easy, and needs only a fraction of the sweeps.
constexpr std::size_t merge_sweeps(std::size_t sweeps) { return 20 + sweeps / 12; }
/// The best solutions of a contraction, which are crossed and then merged in their turn.
inline constexpr std::size_t kParentsInInnerMerge = 8;
/// Below 33 bits the anneal has the optimum, and above three fifths another level costs too much.
constexpr bool is_worth_contracting_again(std::size_t smaller, std::size_t larger) {
  return smaller > 32 && 5 * smaller < 3 * larger;
}
/// The champions of earlier rounds are few and good, so their contraction is smaller still.
constexpr std::size_t elite_merge_sweeps(std::size_t sweeps) { return 10 + sweeps / 10; }

// Reheating the champion.

/// From this share of the way to the first temperature, to that much more. Cooler replicas stay
/// where they are, and hotter ones forget the champion.
inline constexpr double kLeastHeat = 0.45;
inline constexpr double kHeatRange = 0.5;
/// After a short anneal, a longer one gains more than a reheat.
constexpr std::size_t reheats(std::size_t sweeps) { return std::min<std::size_t>(sweeps / 200, 3); }
constexpr std::size_t reheat_sweeps(std::size_t sweeps) { return sweeps / 10; }
/// The reheats that use up the end of the budget are shorter, so that several fit.
constexpr std::size_t closing_sweeps(std::size_t sweeps) { return 5 + sweeps / 15; }

// From one round to the next.

/// Past this, a longer round gains less than another one.
inline constexpr double kLongEnough = 50'000;
/// A round longer than this that finds nothing new has stalled; a shorter one was unlucky.
inline constexpr double kSweepsToStall = 500;
/// After a stall, more rounds are a better bet than longer ones.
inline constexpr double kGrowthAfterStall = 1.25;
/// And every other one keeps its replicas diverse, in case resampling was the cause.
inline constexpr double kDiverseAfterStall = 0.5;
/// When the budget holds fewer rounds of the next length than this, one last round takes it all.
inline constexpr double kRoundsWorthSplitting = 2.5;
/// That one is planned this many times too long, so that the budget decides its length.
inline constexpr double kLastRoundStretch = 8;

/// Rounds shorter than this are cheap enough to spend on measuring whether recombining pays.
inline constexpr std::size_t kSweepsToMeasure = 300;
/// It does when it adds this many times the best replica's lead, which is about what resampling
/// would add.
inline constexpr double kWorthRecombining = 2;

}  // namespace bitclimb::annealing::effort
