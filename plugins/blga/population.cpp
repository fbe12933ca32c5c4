#include "population.hpp"

#include <algorithm>

#include "kernels.hpp"

namespace bitclimb::blga {

Population::Population(std::size_t capacity, std::size_t genes)
    : capacity_(capacity),
      // An odd number of cache lines, so that the words of one member fall in different cache sets.
      stride_((((capacity + kStreams - 1) / kStreams) | 1) * kStreams),
      leader_(genes),
      distances_(stride_) {}

Bits Population::bits(Index member) const {
  Bits own = leader_;
  for (Index gene = 0; gene < own.size(); ++gene) {
    if (differs(member, gene) != 0) own.flip(gene);
  }
  return own;
}

void Population::fill(Run& run) {
  while (size() < capacity_) {
    const Bits bits = run.random().bits(leader_.size());
    add(bits, run.look_at(bits));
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
}

void Population::set_leader(const Bits& leader, Run& run) {
  find_differences(leader_, leader, scratch_);
  for (const Index& gene : scratch_) {
    run.stop_if_due();
    move_leader({&gene, 1});
  }
}

void Population::move_leader(std::span<const Index> flips) {
  for (const Index gene : flips) {
    toggle_column(&words_[gene / 32 * stride_], gene % 32, distances_.data(), stride_);
  }
  leader_.flip(flips);
}

void Population::insert(std::span<const Index> flips, Score score,
                        std::span<const Index> candidates) {
  // A candidate's distance from the newcomer is its distance from the leader, give or take the
  // number of flips. That rules out most candidates before their genes are read.
  const auto count = static_cast<std::uint32_t>(flips.size());
  const std::uint32_t reach = distances_[nearest(candidates)] + 2 * count;
  scratch_.resize(std::max(scratch_.size(), candidates.size()));
  std::size_t contenders = 0;
  for (const Index candidate : candidates) {
    scratch_[contenders] = candidate;
    contenders += distances_[candidate] <= reach ? 1 : 0;
  }
  const std::span<const Index> near(scratch_.data(), contenders);
  if (std::none_of(near.begin(), near.end(), [&](Index member) { return score > scores_[member]; }))
    return;

  Index rival = 0;
  std::uint32_t least = ~0U;
  for (const Index candidate : near) {
    std::uint32_t apart = distances_[candidate] + count;
    for (const Index gene : flips) apart -= 2 * differs(candidate, gene);
    rival = apart < least ? candidate : rival;
    least = std::min(apart, least);
  }
  if (!(score > scores_[rival])) return;

  for (std::size_t at = rival; at < words_.size(); at += stride_) words_[at] = 0;
  for (const Index gene : flips) words_[gene / 32 * stride_ + rival] |= 1U << (gene % 32);
  distances_[rival] = count;
  scores_[rival] = score;
}

}  // namespace bitclimb::blga
