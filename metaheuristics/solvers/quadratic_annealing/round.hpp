#pragma once

#include <span>

#include "recombination.hpp"
#include "replicas.hpp"

namespace bitclimb::annealing {

/// One thread's work on one solution, the champion, which only ever gets better. The run is
/// offered the champion after each step, also when the step is cut short.
class Round {
 public:
  Round(const Model& model, Temperatures temperatures, Run& run);

  /// Anneals from random solutions, and makes a champion of their best parts. Resampling gives
  /// better replicas, but less to recombine. Returns the sweeps done: fewer if the budget is short.
  std::size_t anneal(std::size_t sweeps, bool resample);
  void start_from(const Bits& x) { champion_ = x; }
  /// Warms copies of the champion part of the way, cools them, and takes whatever they improved.
  void reheat(std::size_t sweeps);
  /// Takes the best that annealing finds among the parts of these solutions.
  void merge_with(std::span<const Bits> parents, std::size_t sweeps);
  /// Makes the champion a local optimum of the exact weights.
  Score finish();

  const Bits& champion() const { return champion_; }
  /// What recombining added in anneal(), as a multiple of the best replica's lead over the median.
  double worth_of_recombining() const { return worth_of_recombining_; }

 private:
  // Each returns the champion's gain.
  double recombine(std::span<const Bits> solutions, std::size_t sweeps);
  double cross_with_each(std::span<const Bits> solutions, std::size_t sweeps);
  double merge_in_groups(std::span<const Bits> solutions, std::size_t sweeps);
  template <class Step>
  void offering(Step step);

  const Model& model_;
  Temperatures temperatures_;
  Run& run_;
  Crossover crossover_;
  Bits champion_;
  Bits offered_;
  Score score_;
  double worth_of_recombining_ = 0;
};

}  // namespace bitclimb::annealing
