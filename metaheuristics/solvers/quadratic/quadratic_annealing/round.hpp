#pragma once

#include <span>

#include "elite.hpp"
#include "landscape.hpp"
#include "recombination.hpp"
#include "replicas.hpp"

namespace bitclimb::annealing {

/// One thread's work on one solution, which only ever gets better. The run is
/// offered the solution after each step, also when the step is cut short.
class Round {
 public:
  Round(const Landscape& landscape, Temperatures temperatures, double pressure, Run& run);

  // A round begins with one of these three. Each anneals replicas, makes one solution of their best
  // parts, and returns the sweeps done: fewer if the budget is short.

  /// From random solutions.
  std::size_t explore(std::size_t sweeps, Resampling resampling);
  /// From mixtures of two solutions, and only part of the way up.
  std::size_t breed(const Bits& one, const Bits& other, std::size_t sweeps);
  /// From copies of one solution, and cool enough to stay in its basin.
  std::size_t deepen(const Bits& parent, std::size_t sweeps);

  /// Takes the best that annealing finds among the parts of these solutions.
  void merge_with(std::span<const Bits> parents, std::size_t sweeps);
  /// Makes the solution a local optimum of the exact weights.
  Scored finish();

 private:
  /// Returns the best replicas, and lowers `sweeps` to those done. The others are then freed.
  std::vector<Bits> anneal(Replicas replicas, Temperatures temperatures, std::size_t& sweeps,
                           double share, Resampling resampling);
  std::size_t explore_diversely(std::size_t sweeps);
  std::size_t reheat(const Bits& one, const Bits& other, double heat, std::size_t sweeps);
  void recombine(std::span<const Bits> solutions, std::size_t sweeps, std::size_t more_merges);
  /// `pace` is the sweeps that the whole budget would hold.
  std::size_t parents_that_fit(double pace) const;
  /// Crosses or merges the solution with one group after another, while that gains.
  template <class GroupSize>
  void take_parts_of(std::span<const Bits> solutions, GroupSize next_size, std::size_t sweeps);
  template <class Step>
  void offering(Step step);

  const Elimination& elimination_;
  const Model& model_;
  Temperatures temperatures_;
  double pressure_;
  Run& run_;
  PartitionCrossover crossover_;
  Bits best_;
  Scored offered_;
};

}  // namespace bitclimb::annealing
