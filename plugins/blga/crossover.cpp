#include "crossover.hpp"

#include <bit>
#include <numeric>

namespace bitclimb::blga {

Skips::Skips(double p_f) : p_f_(p_f) {
  constexpr std::uint32_t kBuckets = kLongestSkip + 1;
  std::array<double, kBuckets> share{};
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  double unbroken = 1;
  for (std::uint32_t skip = 0; skip < kBuckets; ++skip, unbroken *= p_f) {
    share[skip] = kBuckets * unbroken * (skip == kLongestSkip ? 1 : 1 - p_f);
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
    : genes_(genes), free_(genes), batches_(genes / kBatch + 1), draws_(random, 0) {
  std::iota(genes_.begin(), genes_.end(), Index{0});
}

inline const Step* Crossover::look_at_steps(std::size_t mates, const Skips& skips) {
  const std::uint32_t* const fresh = draws_.look(kBatch);
  const std::span<const std::uint32_t> all = draws_.at_hand();
  if (const std::tuple wanted{draws_.refills(), mates, skips.p_f()}; wanted != steps_are_for_) {
    steps_are_for_ = wanted;
    steps_.resize(all.size());
    draw_steps(all.data(), static_cast<std::uint32_t>(mates), skips.entries(), steps_);
  }
  return steps_.data() + (fresh - all.data());
}

std::span<const Index> Crossover::breed(const Population& population, std::span<const Index> mates,
                                        const Skips& skips) {
  const std::size_t free = free_;
  Index* const genes = genes_.data();
  const Population::Genes members = population.genes();
  Batch* batch = batches_.data();
  for (std::size_t at = 0; at < free; ++batch) {
    const Step* const steps = look_at_steps(mates.size(), skips);
    // No address here depends on a member's gene, so the reads of many genes overlap.
    std::uint64_t differing = 0;
    std::size_t done = 0;
#pragma GCC unroll 8
    for (; done < kBatch; ++done) {
      const Step& step = steps[done];
      at += step.length;
      if (at > free) break;
      batch->ends[done] = static_cast<Index>(at);
      differing =
          2 * differing + (members.starting_at(mates[step.mate], genes[at - 1]) & step.takes);
    }
    batch->differing = differing;
    batch->steps = done;
    // A skip that ends with the genes needs no further draw.
    const bool has_ended = done > 0 && steps[done - 1].takes == 0 && batch->ends[done - 1] == free;
    draws_.consume(done == kBatch || has_ended ? done : done + 1);
  }

  // From the last place to the first, so that none has been moved when its turn comes.
  std::size_t left = free;
  while (batch != batches_.data()) {
    --batch;
    for (std::uint64_t rest = batch->differing; rest != 0; rest &= rest - 1) {
      std::swap(genes[batch->ends[batch->steps - 1 - std::countr_zero(rest)] - 1], genes[--left]);
    }
  }
  if (left == free) std::swap(genes[(*draws_.take(1) * std::uint64_t{free}) >> 32], genes[--left]);
  free_ = left;
  return {genes + left, free - left};
}

}  // namespace bitclimb::blga
