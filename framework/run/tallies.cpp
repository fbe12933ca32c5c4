#include "run/tallies.hpp"

#include <algorithm>

namespace bitclimb::detail {
namespace {

/// Past this many solutions, the less promising half is forgotten.
constexpr std::size_t kMostTallies = 1 << 17;
/// The luckiest of a run's many single measurements is about this many standard errors too high.
constexpr double kLuck = 2;

}  // namespace

void Tallies::add(const Bits& x, Score score) {
  if (!score.has_value()) return;
  if (tallies_.size() == kMostTallies) {
    tallies_ = most_promising(kMostTallies / 2);
    places_ = {};
    for (std::size_t k = 0; k < tallies_.size(); ++k)
      places_.put(PointKey::of(tallies_[k].bits), k);
  }
  const PointKey key = PointKey::of(x);
  if (const std::size_t* const place = places_.find(key)) return tallies_[*place].add(score);
  places_.put(key, tallies_.size());
  tallies_.emplace_back(Tally{x}).add(score);
}

double pooled_variance(const std::vector<Tally>& tallies) {
  double squares = 0;
  double repeats = 0;
  for (const Tally& tally : tallies) {
    squares += tally.squares;
    repeats += static_cast<double>(tally.count - 1);
  }
  return repeats > 0 ? squares / repeats : 0;
}

std::vector<Tally> Tallies::most_promising(std::size_t count) const {
  const double variance = pooled_variance(tallies_);
  std::vector<std::pair<Score, std::size_t>> ranked;
  ranked.reserve(tallies_.size());
  for (const Tally& tally : tallies_) {
    const double luck = kLuck * std::sqrt(variance / static_cast<double>(tally.count));
    ranked.emplace_back(Score{tally.mean.merit - luck, tally.mean.violation}, ranked.size());
  }
  const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(std::min(count, ranked.size()));
  std::partial_sort(ranked.begin(), end, ranked.end(), std::greater());
  std::vector<Tally> chosen;
  for (auto each = ranked.begin(); each != end; ++each) chosen.push_back(tallies_[each->second]);
  return chosen;
}

}  // namespace bitclimb::detail
