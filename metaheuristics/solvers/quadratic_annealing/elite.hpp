#pragma once

#include <algorithm>
#include <bitclimb/bits.hpp>
#include <bitclimb/score.hpp>
#include <span>
#include <vector>

namespace bitclimb::annealing {

/// The best champions so far, all with different values, the best first.
class Elite {
 public:
  std::span<const Bits> solutions() const { return solutions_; }

  void add(const Bits& solution, Score score) {
    const auto at =
        std::find_if(scores_.begin(), scores_.end(), [&](Score s) { return s <= score; }) -
        scores_.begin();
    if (at == std::ssize(scores_) || scores_[at] != score) {
      scores_.insert(scores_.begin() + at, score);
      solutions_.emplace(solutions_.begin() + at);
    }
    solutions_[at] = solution;
    scores_.resize(std::min(scores_.size(), kMost));
    solutions_.resize(scores_.size());
  }

 private:
  /// With more parents than this, a merge contracts too little to be cheap.
  static constexpr std::size_t kMost = 8;

  std::vector<Bits> solutions_;
  std::vector<Score> scores_;
};

}  // namespace bitclimb::annealing
