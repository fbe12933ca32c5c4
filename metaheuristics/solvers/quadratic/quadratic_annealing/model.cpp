#include "model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bitclimb::annealing {

std::vector<Index> Model::sweep_order(std::span<const std::uint8_t> classes, Run& run) const {
  constexpr std::size_t kColours = 8;
  std::vector<std::uint16_t> keys(form_.size());
  std::vector<Index> order(form_.size());
  for (Index first = 0; first < form_.size(); first += kStretch) {
    run.stop_if_due();
    const std::size_t end = std::min(first + kStretch, form_.size());
    std::array<Index, 256 * kColours + 1> starts{first};
    for (Index bit = first; bit < end; ++bit) {
      unsigned used = 0;
      if (form_.degree(bit) <= 2 * kColours) {
        for (const Index other : form_.neighbours(bit)) {
          used |= static_cast<unsigned>(other < bit) << (keys[other] % kColours);
        }
      }
      keys[bit] = classes[bit] * kColours + std::countr_one(used) % kColours;
      ++starts[keys[bit] + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (Index bit = first; bit < end; ++bit) order[starts[keys[bit]]++] = bit;
  }
  return order;
}

double Model::heat_of(double degree) const {
  const double mean =
      std::max(1.0, static_cast<double>(form_.ends.size()) / static_cast<double>(form_.size()));
  // In a good solution a hub's neighbours have yielded to it, so what its flip loses grows faster
  // than its typical gain: by about this power, 3/8. Roots round alike everywhere.
  const double fourth_root = std::sqrt(std::sqrt(degree / mean));
  return fourth_root * std::sqrt(fourth_root);
}

}  // namespace bitclimb::annealing
