#pragma once

#include <vector>

#include "model.hpp"
#include "schedule.hpp"

namespace bitclimb::annealing {

enum class Resampling {
  none,
  /// Population annealing: on the way, replicas are drawn anew from those that there are, the
  /// better ones more often. That gives better replicas, but less to recombine.
  by_value,
  /// The same, but at first within small groups. Each settles in a basin of its own, and they
  /// compete only when they are cool enough for the deepest to beat the widest.
  on_islands,
};

/// Solutions that are annealed at once. Every candidate move of each is charged to the run.
class Replicas {
 public:
  /// Random solutions.
  Replicas(const Model& model, Run& run);
  /// Each has what the two parents share, and random bits elsewhere.
  Replicas(const Model& model, const Bits& one, const Bits& other, Run& run);

  /// Returns the sweeps. `pressure` multiplies the usual advantage of better replicas.
  std::size_t anneal(Cooling cooling, Resampling resampling, double pressure);
  /// What a flip loses near a local optimum, in units of the bit's typical gain. It is less where
  /// short cycles of edges contradict each other, and such a form freezes at a lower temperature.
  double quench_for_stiffness();

  /// Up to 64, from the very best down.
  std::vector<Bits> best(std::size_t count);
  /// One of them as it is now, at no charge.
  Bits any() const;

 private:
  /// Zeros for whole squares of 64 bits, aligned for vectors.
  class Words {
   public:
    explicit Words(const Model& model);
    Words(const Words&) = delete;
    Words& operator=(const Words&) = delete;
    ~Words() = default;
    std::span<Word> all() const { return all_; }

   private:
    std::vector<Word> storage_;
    std::span<Word> all_;
  };

  void find_values(std::span<const Word> words);
  /// What each replica would be worth after that many sweeps at no temperature.
  void forecast_values(std::size_t sweeps);
  /// Within each group of that many.
  void resample(double pressure, std::size_t group);

  const Model& model_;
  Run& run_;
  std::unique_ptr<Sweeper> sweeper_;
  Words words_;
  std::optional<Words> spare_;
  std::vector<double> values_;
};

}  // namespace bitclimb::annealing
