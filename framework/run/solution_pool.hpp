#pragma once

#include <bitclimb/bits.hpp>
#include <bitclimb/score.hpp>
#include <map>
#include <set>
#include <utility>

#include "run/point_table.hpp"

namespace bitclimb::detail {

/// The best few distinct solutions that a run has looked at.
class SolutionPool {
 public:
  struct Entry {
    Bits bits;
    /// The same for two strings that stand for one solution.
    PointKey identity;
  };
  /// The best first, and of equals the earliest.
  using Ranking = std::multimap<Score, Entry, std::greater<>>;

  /// With room for none, it wants none.
  explicit SolutionPool(std::size_t room) : room_(room) {}

  std::size_t room() const { return room_; }
  const Ranking& ranking() const { return ranking_; }
  bool is_full() const { return ranking_.size() == room_; }
  /// There must be one.
  Score worst() const { return ranking_.rbegin()->first; }

  bool wants(Score score) const { return room_ > 0 && (!is_full() || score > worst()); }
  /// For a score that it wants.
  void add(const Bits& bits, PointKey identity, Score score) {
    if (!keys_.insert(identity).second) return;
    if (is_full()) {
      keys_.erase(ranking_.rbegin()->second.identity);
      ranking_.erase(std::prev(ranking_.end()));
    }
    ranking_.emplace(score, Entry{bits, identity});
  }

 private:
  std::size_t room_;
  Ranking ranking_;
  std::set<PointKey> keys_;
};

}  // namespace bitclimb::detail
