#pragma once

#include <bitclimb/sparse.hpp>
#include <bitclimb/views.hpp>
#include <span>
#include <vector>

namespace bitclimb::annealing {

/// Low-degree variables that are optimised, and not sampled. No two of them are adjacent, so given
/// its neighbours the best value of each is a majority vote of its edges. The delta of a
/// neighbour's flip includes this best response. That lowers the barriers between basins, and a
/// basin no longer attracts replicas by how freely such variables can vary in it.
///
/// It is elimination for variables with too many edges to leave a quadratic form.
class Followers {
 public:
  /// One link, from a bit to a follower.
  struct Lead {
    Index follower;
    bool wants_equal;
  };

  /// A link is one `unit` of weight, and a follower has at most `most_links`.
  Followers(const QuadraticForm& form, double unit, std::size_t most_links);

  bool contains(Index bit) const { return is_follower_[bit]; }
  /// Those with the fewest links first.
  std::span<const Lead> of(Index bit) const { return leads_[bit]; }
  /// Equal for bits whose followers have the same numbers of links, and seldom otherwise.
  std::uint32_t pattern(Index bit) const { return patterns_[bit]; }

 private:
  Bits is_follower_;
  Lists<Lead> leads_;
  std::vector<std::uint32_t> patterns_;
};

}  // namespace bitclimb::annealing
