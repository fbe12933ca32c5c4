#pragma once

#include <array>
#include <span>
#include <tuple>
#include <vector>

#include "draws.hpp"
#include "population.hpp"

namespace bitclimb::blga {

/// How many genes in a row come from the leader: a geometric distribution, drawn by Walker's alias
/// method. It replaces one draw for each gene with one for each gene that is taken from a mate.
class Skips {
 public:
  explicit Skips(double p_f);

  double p_f() const { return p_f_; }
  /// For each value of a draw's top byte: the chance that this is the skip, in the upper 24 bits,
  /// and otherwise the skip, in the lower 8.
  const std::uint32_t* entries() const { return entries_.data(); }

 private:
  double p_f_;
  std::array<std::uint32_t, kLongestSkip + 1> entries_{};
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
  /// One for each bit of a word.
  static constexpr std::size_t kBatch = 64;
  struct Batch {
    std::size_t steps;
    /// A bit for each step, the last one's lowest: whether it took a gene that is not the leader's.
    std::uint64_t differing;
    /// Where each step ended, among the free genes.
    std::array<Index, kBatch> ends;
  };

  /// What the next kBatch draws mean.
  const Step* look_at_steps(std::size_t mates, const Skips& skips);

  /// The free genes first, then the masked ones with the latest in front.
  std::vector<Index> genes_;
  std::size_t free_;
  std::vector<Batch> batches_;
  Draws draws_;
  /// For all the draws at hand, since vector code is several times as quick at that.
  Lines<Step> steps_;
  /// Their Draws::refills(), mates and p_f.
  std::tuple<std::uint64_t, std::size_t, double> steps_are_for_;
};

}  // namespace bitclimb::blga
