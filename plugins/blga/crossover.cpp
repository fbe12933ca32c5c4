#include "crossover.hpp"

#include <numeric>

namespace bitclimb::blga {

Skips::Skips(double p_f) {
  constexpr std::uint32_t kBuckets = kLongest + 1;
  std::array<double, kBuckets> share{};
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  double unbroken = 1;
  for (std::uint32_t skip = 0; skip < kBuckets; ++skip, unbroken *= p_f) {
    share[skip] = kBuckets * unbroken * (skip == kLongest ? 1 : 1 - p_f);
    (share[skip] < 1 ? light : heavy).push_back(skip);
    entries_[skip] = skip;
  }
  while (!light.empty() && !heavy.empty()) {
    const std::uint32_t bucket = light.back();
    const std::uint32_t donor = heavy.back();
    light.pop_back();
    entries_[bucket] = static_cast<std::uint32_t>(share[bucket] * 0x1p24) << 8 | donor;
    share[donor] -= 1 - share[bucket];
    if (share[donor] < 1) {
      heavy.pop_back();
      light.push_back(donor);
    }
  }
}

Crossover::Crossover(std::size_t genes, Random& random)
    : genes_(genes), free_(genes), taken_(genes + 1), draws_(random, 0) {
  std::iota(genes_.begin(), genes_.end(), Index{0});
}

std::span<const Index> Crossover::breed(const Population& population, std::span<const Index> mates,
                                        const Skips& skips) {
  constexpr std::size_t kBatch = 64;
  const std::size_t free = free_;
  Index* const taken = taken_.data();
  Index* const genes = genes_.data();
  const Population::Genes members = population.genes();
  std::size_t count = 0;
  for (std::size_t at = 0; at < free;) {
    const std::uint32_t* const first = draws_.look(kBatch);
    const std::uint32_t* random = first;
    while (random != first + kBatch) {
      // The high half of the product chooses a mate, and the low half is a fresh draw.
      const std::uint64_t product = std::uint64_t{*random++} * mates.size();
      const std::uint32_t skip = skips.draw(static_cast<std::uint32_t>(product));
      at += skip;
      if (at >= free) break;
      if (skip == Skips::kLongest) continue;
      taken[count] = static_cast<Index>(at);
      count += members.differs(mates[product >> 32], genes[at]);
      ++at;
    }
    draws_.consume(random - first);
  }
  if (count == 0)
    taken[count++] = static_cast<Index>((*draws_.take(1) * std::uint64_t{free}) >> 32);

  for (std::size_t k = 1; k <= count; ++k) std::swap(genes[taken[count - k]], genes[free - k]);
  free_ = free - count;
  return {genes_.data() + free_, count};
}

}  // namespace bitclimb::blga
