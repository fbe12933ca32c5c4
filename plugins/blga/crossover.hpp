#pragma once

#include <array>
#include <span>
#include <vector>

#include "draws.hpp"
#include "population.hpp"

namespace bitclimb::blga {

/// How many genes in a row come from the leader: a geometric distribution, drawn by Walker's alias
/// method. It replaces one draw for each gene with one for each gene that is taken from a mate.
class Skips {
 public:
  /// A skip of this length takes no gene at its end; the next draw carries on from there.
  static constexpr std::uint32_t kLongest = 255;

  explicit Skips(double p_f);

  std::uint32_t draw(std::uint32_t random) const {
    const std::uint32_t bucket = random >> 24;
    const std::uint32_t entry = entries_[bucket];
    const std::uint32_t if_own = 0 - static_cast<std::uint32_t>((random << 8) < (entry & ~0xffU));
    return (entry ^ ((entry ^ bucket) & if_own)) & 0xffU;
  }

 private:
  /// The chance of the bucket's own skip in the upper 24 bits, and the other skip in the lower 8.
  std::array<std::uint32_t, kLongest + 1> entries_{};
};

/// Multiparent uniform crossover with a short-term memory (section 3.3).
class Crossover {
 public:
  Crossover(std::size_t genes, Random& random);

  /// The genes whose mask is 0. When there is none, the search stops (section 3.5).
  std::span<const Index> free_genes() const { return {genes_.data(), free_}; }
  void reset_mask() { free_ = genes_.size(); }

  /// The genes in which an offspring differs from the leader: at least one, and all of them free
  /// until now. The span lasts until the next call.
  std::span<const Index> breed(const Population& population, std::span<const Index> mates,
                               const Skips& skips);

 private:
  /// The free genes first, then the masked ones with the latest in front.
  std::vector<Index> genes_;
  std::size_t free_;
  std::vector<Index> taken_;
  Draws draws_;
};

}  // namespace bitclimb::blga
