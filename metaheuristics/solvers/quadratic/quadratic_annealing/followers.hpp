#pragma once

#include <bitclimb/views.hpp>
#include <span>
#include <vector>

namespace bitclimb::annealing {

/// Bits with few links, no two of them neighbours, which are not annealed. Each always has its best
/// value, so a neighbour's flip is priced together with its reply. That lowers the barriers between
/// valleys, and a valley no longer draws replicas by how freely such bits can shake in it.
///
/// It is elimination for bits with too many edges to leave a quadratic form.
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
  std::span<const Lead> of(Index bit) const {
    return std::span(leads_).subspan(starts_[bit], starts_[bit + 1] - starts_[bit]);
  }
  /// Equal for bits whose followers have the same numbers of links, and seldom otherwise.
  std::uint32_t pattern(Index bit) const { return patterns_[bit]; }

 private:
  Bits is_follower_;
  std::vector<std::uint32_t> starts_;
  std::vector<Lead> leads_;
  std::vector<std::uint32_t> patterns_;
};

}  // namespace bitclimb::annealing
