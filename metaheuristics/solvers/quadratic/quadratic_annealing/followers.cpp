#include "followers.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::annealing {
namespace {

/// By their number of links. Two links to one neighbour would need more than a vote to settle.
std::vector<std::vector<Index>> candidates(const QuadraticForm& form, double unit,
                                           std::size_t most_links) {
  std::vector<std::vector<Index>> by_links(most_links + 1);
  const auto is_one_link = [&](double weight) { return std::abs(weight) == unit; };
  for (Index bit = 0; bit < form.size(); ++bit) {
    const std::size_t links =
        form.degree(bit) + static_cast<std::size_t>(std::abs(form.linear[bit]) / unit);
    if (form.degree(bit) > 0 && links <= most_links &&
        std::ranges::all_of(form.weights_at(bit), is_one_link)) {
      by_links[links].push_back(bit);
    }
  }
  return by_links;
}

}  // namespace

Followers::Followers(const QuadraticForm& form, double unit, std::size_t most_links)
    : is_follower_(form.size()), patterns_(form.size()) {
  // A pattern has this many binary digits to count the followers of each number of links.
  constexpr std::size_t kDigits = 3;
  // Those with the fewest links cost least, and rule out the fewest others.
  const std::vector<std::vector<Index>> by_links = candidates(form, unit, most_links);
  std::vector<Index> chosen;
  Bits has_follower(form.size());
  for (std::size_t links = 0; links < by_links.size(); ++links) {
    for (const Index bit : by_links[links]) {
      if (has_follower[bit]) continue;
      is_follower_.flip(bit);
      chosen.push_back(bit);
      for (const Index end : form.neighbours(bit)) {
        has_follower.set(end, true);
        patterns_[end] += 1U << kDigits * (links - 1);
      }
    }
  }
  leads_ = Lists<Lead>::gather(form.size(), [&](auto put) {
    for (const Index bit : chosen) {
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e)
        put(form.ends[e], Lead{bit, form.weights[e] < 0});
    }
  });
}

}  // namespace bitclimb::annealing
