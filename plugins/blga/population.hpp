#pragma once

#include <bit>
#include <bitclimb/repair.hpp>
#include <bitclimb/run.hpp>
#include <span>
#include <vector>

#include "kernels.hpp"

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
  /// The members' mean distance from the leader, as a share of the genes.
  double diversity() const;
  /// The members' genes, in a form that a loop can keep in registers.
  struct Genes {
    const std::uint32_t* words;
    std::size_t stride;

    /// The lowest bit is 1 if the member's gene is not the leader's.
    std::uint32_t starting_at(Index member, Index gene) const {
      return words[gene / 32 * stride + member] >> (gene % 32);
    }
    std::uint32_t differs(Index member, Index gene) const { return starting_at(member, gene) & 1; }
  };
  Genes genes() const { return {words_.data(), stride_}; }
  Bits bits(Index member) const;

  /// Adds random members until it is full. If the budget cuts that short, the next call goes on.
  /// Unless it `evaluates` them, they are worse than any solution.
  void fill(Run& run, Repair* repair = nullptr, bool evaluates = true);
  void add(const Bits& bits, Score score);

  void set_leader(const Bits& leader, Run& run);
  void move_leader(std::span<const Index> flips);

  /// Positive assortative mating (section 3.2): the candidate nearest the leader, the first of
  /// equals. There are up to `Most`.
  template <std::uint64_t Most = ~Index{0}>
  Index nearest(std::span<const Index> candidates) const {
    // One number holds both the distance and the position, so the loop has no branch to mispredict.
    constexpr std::uint64_t kPlaces = std::bit_ceil(Most);
    std::uint64_t least = ~0ULL;
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      least = std::min(least, distances_[candidates[k]] * kPlaces + k);
    }
    return candidates[least % kPlaces];
  }

  /// Restricted tournament selection (section 3.4). The newcomer, which is the leader with `flips`,
  /// replaces the candidate nearest to it if it is better than that one.
  void insert(std::span<const Index> flips, Score score, std::span<const Index> candidates);

 private:
  Columns columns();
  /// The nearest to the newcomer, among those within `reach` of the leader.
  Index rival_of(std::span<const Index> flips, std::span<const Index> candidates,
                 std::uint32_t reach);
  /// Inside insert(), GCC would pack the score into a vector by way of the stack, which stalls.
  [[gnu::noinline]] void replace(Index member, std::span<const Index> flips, Score score);

  std::size_t capacity_;
  std::size_t stride_;
  Bits leader_;
  Lines<std::uint32_t> words_;
  Lines<std::uint32_t> distances_;
  std::vector<Score> scores_;
  /// For each member, the rank of a merit that any better solution reaches.
  std::vector<std::uint64_t> bars_;
  /// Room for rival_of().
  std::vector<Index> near_;
};

}  // namespace bitclimb::blga
