#include "population.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bitclimb::blga {
namespace {

constexpr std::size_t kWordsInLine = 16;

/// In the order of the merits. Whole numbers are quicker to compare without a branch.
std::uint64_t rank_of(double merit) {
  const auto bits = std::bit_cast<std::int64_t>(merit + 0.0);  // -0 becomes 0.
  return static_cast<std::uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
}

std::uint64_t bar_of(Score score) { return score.feasible() ? rank_of(score.merit) + 1 : 0; }

}  // namespace

Population::Population(std::size_t capacity, std::size_t genes)
    : capacity_(capacity),
      // An odd number of cache lines, so that the words of one member fall in different cache sets.
      stride_((capacity + Columns::kAtOnce - 1) / Columns::kAtOnce * Columns::kAtOnce +
              kWordsInLine),
      leader_(genes),
      distances_(stride_) {}

Bits Population::bits(Index member) const {
  Bits own = leader_;
  for (Index gene = 0; gene < own.size(); ++gene) {
    if (genes().differs(member, gene) != 0) own.flip(gene);
  }
  return own;
}

double Population::diversity() const {
  const double total = std::accumulate(distances_.data(), distances_.data() + size(), 0.0);
  return total / static_cast<double>(size() * leader_.size());
}

void Population::fill(Run& run, Repair* repair, bool evaluates) {
  while (size() < capacity_) {
    Bits bits = run.random().bits(leader_.size());
    if (repair != nullptr) repair->repair(bits, {}, run);
    if (!evaluates) run.stop_if_due();
    add(bits, evaluates ? run.look_at(bits) : Score{0, HUGE_VAL});
  }
}

void Population::add(const Bits& bits, Score score) {
  words_.resize(2 * leader_.words().size() * stride_);
  const std::size_t member = size();
  for (std::size_t w = 0; w < leader_.words().size(); ++w) {
    const std::uint64_t difference = bits.words()[w] ^ leader_.words()[w];
    words_[2 * w * stride_ + member] = static_cast<std::uint32_t>(difference);
    words_[(2 * w + 1) * stride_ + member] = static_cast<std::uint32_t>(difference >> 32);
  }
  distances_[member] = static_cast<std::uint32_t>(bitclimb::distance(bits, leader_));
  scores_.push_back(score);
  bars_.push_back(bar_of(score));
}

Columns Population::columns() {
  return {words_.data(), stride_, distances_.data(), stride_ - kWordsInLine};
}

void Population::set_leader(const Bits& leader, Run& run) {
  for (std::size_t half = 0; half < 2 * leader_.words().size(); ++half) {
    std::uint64_t& word = leader_.words()[half / 2];
    const std::size_t shift = half % 2 * 32;
    const auto mask = static_cast<std::uint32_t>((word ^ leader.words()[half / 2]) >> shift);
    if (mask == 0) continue;
    run.stop_if_due();
    toggle_word(columns(), half, mask);
    word ^= std::uint64_t{mask} << shift;
  }
}

void Population::move_leader(std::span<const Index> flips) {
  toggle_genes(columns(), flips);
  leader_.flip(flips);
}

Index Population::rival_of(std::span<const Index> flips, std::span<const Index> candidates,
                           std::uint32_t reach) {
  // Which are within reach is hard to predict, so they are listed without a branch.
  near_.resize(candidates.size());
  std::size_t count = 0;
  for (const Index candidate : candidates) {
    near_[count] = candidate;
    count += distances_[candidate] <= reach ? 1 : 0;
  }
  std::uint64_t least = ~0ULL;
  for (std::size_t k = 0; k < count; ++k) {
    std::uint64_t apart = distances_[near_[k]] + flips.size();
    for (const Index gene : flips) apart -= 2ULL * genes().differs(near_[k], gene);
    least = std::min(least, apart << 32 | k);
  }
  return near_[static_cast<std::uint32_t>(least)];
}

void Population::insert(std::span<const Index> flips, Score score,
                        std::span<const Index> candidates) {
  // A candidate's distance from the newcomer is its distance from the leader, give or take the
  // number of flips. So most newcomers are seen to lose before any gene is read.
  const std::uint64_t rank = rank_of(score.merit);
  std::uint32_t nearest = ~0U;
  std::uint32_t nearest_beaten = ~0U;
#pragma GCC unroll 4
  for (const Index candidate : candidates) {
    const std::uint32_t unless_beaten = 0 - static_cast<std::uint32_t>(rank < bars_[candidate]);
    nearest = std::min(nearest, distances_[candidate]);
    nearest_beaten = std::min(nearest_beaten, distances_[candidate] | unless_beaten);
  }
  const std::uint32_t reach = nearest + 2 * static_cast<std::uint32_t>(flips.size());
  if (nearest_beaten > reach) return;
  const Index rival = rival_of(flips, candidates, reach);
  if (score > scores_[rival]) replace(rival, flips, score);
}

void Population::replace(Index member, std::span<const Index> flips, Score score) {
  for (std::size_t at = member; at < words_.size(); at += stride_) words_[at] = 0;
  for (const Index gene : flips) words_[gene / 32 * stride_ + member] |= 1U << (gene % 32);
  distances_[member] = static_cast<std::uint32_t>(flips.size());
  scores_[member] = score;
  bars_[member] = bar_of(score);
}

}  // namespace bitclimb::blga
