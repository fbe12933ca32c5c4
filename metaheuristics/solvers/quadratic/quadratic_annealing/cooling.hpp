#pragma once

#include <bitclimb/plugin.hpp>
#include <cmath>

#include "kernels.hpp"

namespace bitclimb::annealing {

/// The size of a bit's typical gain in a table of thresholds, and so the unit of temperature.
inline constexpr double kTypicalGain = 1024;

struct Temperatures {
  double start;
  double end;

  /// Starts that share of the way from `end` to `start`.
  Temperatures part_way(double share) const { return {end + share * (start - end), end}; }
};

/// How an annealer's rounds cool, and how long they are.
struct Schedule {
  Temperatures temperatures;
  /// Of the first round.
  double sweeps;
  double growth;

  static Schedule from(const Parameters& p);
  /// `start`, `end`, `sweeps` and `growth`, with this schedule as their defaults.
  std::vector<Parameter> as_defaults() const;
};

/// Rounds a factor for weights down to an even number, which keeps whole and half weights exact,
/// and so keeps ties.
inline double even_scale(double scale) {
  // Below this, rounding would change a bit's temperature by more than a sixteenth.
  constexpr double kSmallestRounded = 32;
  return scale >= kSmallestRounded ? 2 * std::floor(scale / 2) : scale;
}

/// A linear fall in temperature, and then a few sweeps at none:
///
///     for (Cooling cooling(...); cooling.next();) sweep(cooling.temperature());
class Cooling {
 public:
  /// It cools faster if it would otherwise take more than `share` of the budget that is left.
  Cooling(Temperatures temperatures, std::size_t sweeps, double share, const Run& run);

  /// Prepares the next sweep. False when there is none.
  bool next();
  /// It changes in steps, so that tables need not be made for every sweep.
  double temperature() const { return temperature_; }
  /// From 0 to 1.
  double progress() const { return progress_; }
  std::size_t sweeps_done() const { return done_; }

 private:
  Temperatures temperatures_;
  double sweeps_;
  const Run& run_;
  double began_;
  double allowed_;
  double temperature_ = 0;
  double progress_ = 0;
  double cooled_at_ = -1;
  std::size_t done_ = 0;
  int quenches_ = 0;
};

/// Exponential draws are whole numbers, in which this is 1.
inline constexpr double kDrawUnit = 2048;
/// Evenly spaced ones, from the largest down.
void write_exponential_quantiles(std::span<std::int16_t> draws);
/// A table's worth of them, shuffled.
const Thresholds& exponential_draws();
/// What scale_thresholds() takes.
std::int16_t factor_for_thresholds(double temperature);

/// The losses that Metropolis's rule accepts.
class ThresholdTable {
 public:
  const Thresholds& at(double temperature);

 private:
  Thresholds thresholds_{};
  double temperature_ = 0;
};

/// Finishes also when the budget cuts the step short.
template <class Step, class Finish>
void finishing(Step step, Finish finish) {
  try {
    step();
  } catch (const Stop&) {
    finish();
    throw;
  }
  finish();
}

/// The problem's quadratic form. Rejects any other problem.
const QuadraticForm& form_of(const Parameters& p);

void declare_replica_annealing(Registry& registry);
void declare_chain_annealing(Registry& registry);

}  // namespace bitclimb::annealing
