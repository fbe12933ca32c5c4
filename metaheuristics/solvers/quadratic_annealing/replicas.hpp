#pragma once

#include <vector>

#include "model.hpp"

namespace bitclimb::annealing {

/// 64 solutions that are annealed at once. Every candidate move of each is charged to the run.
class Replicas {
 public:
  /// Random solutions.
  Replicas(const Model& model, Run& run);
  /// Copies of one.
  Replicas(const Model& model, const Bits& start, Run& run);

  /// On the way, the best quarter replaces the worst up to `resamplings` times. Returns the sweeps.
  std::size_t anneal(Cooling cooling, std::size_t resamplings = 0);

  struct Ranked {
    /// The best first.
    std::vector<Bits> solutions;
    /// How far the best is ahead of the median.
    double lead;
  };
  Ranked ranked();

 private:
  void sweep_blocks(const Thresholds& thresholds, std::size_t times);
  /// Updates `values_`, and returns the replicas from the best to the worst.
  std::array<unsigned, kReplicas> rank();
  void resample();

  const Model& model_;
  Run& run_;
  std::vector<Word> words_;
  std::array<double, kReplicas> values_{};
};

}  // namespace bitclimb::annealing
