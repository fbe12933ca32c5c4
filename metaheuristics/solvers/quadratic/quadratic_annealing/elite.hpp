#pragma once

#include <algorithm>
#include <bitclimb/bits.hpp>
#include <bitclimb/score.hpp>
#include <vector>

#include "effort.hpp"

namespace bitclimb::annealing {

struct Scored {
  Bits bits;
  Score score;
};

/// The best solutions so far, each from a basin of its own, the best first.
class Elite {
 public:
  /// In a cut, a solution and its complement are the same.
  Elite(std::size_t capacity, bool is_cut) : capacity_(capacity), is_cut_(is_cut) {}

  std::size_t size() const { return members_.size(); }
  const Bits& operator[](std::size_t rank) const { return members_[rank].bits; }
  Score best_score() const { return members_.front().score; }
  std::vector<Bits> best(std::size_t most) const {
    std::vector<Bits> some;
    while (some.size() < std::min(most, size())) some.push_back((*this)[some.size()]);
    return some;
  }

  /// The best of those that have been deepened least often since they last got better.
  const Bits& next_to_deepen() {
    Member& member = *std::ranges::min_element(members_, {}, &Member::deepenings);
    ++member.deepenings;
    return member.bits;
  }

  void add(const Scored& solution) {
    Member newcomer{solution};
    const auto is_better = [&](const Member& member) { return member.score > newcomer.score; };
    const auto is_near = [&](const Member& member) {
      const std::size_t bits = newcomer.bits.size();
      const std::size_t apart = distance(member.bits, newcomer.bits);
      return effort::kOneApartInABasin * (is_cut_ ? std::min(apart, bits - apart) : apart) <= bits;
    };
    const auto rival = std::ranges::find_if(members_, is_near);
    if (rival != members_.end() && is_better(*rival)) return;
    if (rival != members_.end() && rival->score == newcomer.score)
      newcomer.deepenings = rival->deepenings;
    std::erase_if(members_, is_near);
    members_.insert(std::ranges::partition_point(members_, is_better), newcomer);
    members_.resize(std::min(size(), capacity_));
  }

  void clear() { members_.clear(); }

 private:
  struct Member : Scored {
    std::size_t deepenings = 0;
  };

  std::size_t capacity_;
  bool is_cut_;
  std::vector<Member> members_;
};

}  // namespace bitclimb::annealing
