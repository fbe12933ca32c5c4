#pragma once

#include <bitclimb/run.hpp>
#include <span>
#include <vector>

namespace bitclimb::blga {

/// BLGA's members, each stored as its difference from the leader. The distance to the leader is
/// then always at hand, and an offspring is no more than its list of flipped genes.
///
/// Storage is word by word across all members, so that a change of leader is a few vector passes.
class Population {
 public:
  Population(std::size_t capacity, std::size_t genes);

  std::size_t size() const { return scores_.size(); }
  Score score(Index member) const { return scores_[member]; }
  std::uint32_t distance(Index member) const { return distances_[member]; }
  /// 1 if the member's gene is not the leader's, else 0.
  std::uint32_t differs(Index member, Index gene) const {
    return (words_[gene / 32 * stride_ + member] >> (gene % 32)) & 1;
  }
  Bits bits(Index member) const;

  /// Adds random members until it is full. If the budget cuts that short, the next call goes on.
  void fill(Run& run);
  void add(const Bits& bits, Score score);

  void set_leader(const Bits& leader, Run& run);
  void move_leader(std::span<const Index> flips);

  /// Positive assortative mating (section 3.2): the candidate nearest the leader, the first of
  /// equals.
  Index nearest(std::span<const Index> candidates) const {
    Index best = candidates[0];
    std::uint32_t least = distances_[best];
    for (const Index candidate : candidates.subspan(1)) {
      const std::uint32_t apart = distances_[candidate];
      best = apart < least ? candidate : best;
      least = std::min(apart, least);
    }
    return best;
  }

  /// Restricted tournament selection (section 3.4). The newcomer, which is the leader with `flips`,
  /// replaces the candidate nearest to it if it is better than that one.
  void insert(std::span<const Index> flips, Score score, std::span<const Index> candidates);

 private:
  std::size_t capacity_;
  std::size_t stride_;
  Bits leader_;
  std::vector<std::uint32_t> words_;
  std::vector<std::uint32_t> distances_;
  std::vector<Score> scores_;
  std::vector<Index> scratch_;
};

}  // namespace bitclimb::blga
