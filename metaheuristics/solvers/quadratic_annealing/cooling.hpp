#pragma once

#include <bitclimb/plugin.hpp>

#include "kernels.hpp"

namespace bitclimb::annealing {

/// The size of a bit's typical gain in a table of thresholds, and so the unit of temperature.
inline constexpr double kTypicalGain = 1024;

struct Temperatures {
  double start;
  double end;

  static Temperatures from(const Parameters& p);
  /// Starts that share of the way from `end` to `start`.
  Temperatures part_way(double share) const { return {end + share * (start - end), end}; }
};

/// `start`, `end`, `sweeps` and `growth`, with these defaults.
std::vector<Parameter> schedule_parameters(Temperatures temperatures, int sweeps, double growth);

/// A linear fall in temperature, and then a few sweeps at none:
///
///     for (Cooling cooling(...); cooling.next();) sweep(cooling.thresholds());
class Cooling {
 public:
  /// It cools faster if it would otherwise take more than `share` of the budget that is left.
  Cooling(Temperatures temperatures, std::size_t sweeps, double share, const Run& run);

  /// Prepares the next sweep. False when there is none.
  bool next();
  const Thresholds& thresholds() const { return thresholds_; }
  /// From 0 to 1.
  double progress() const { return progress_; }
  std::size_t sweeps_done() const { return done_; }

 private:
  void set_temperature(double temperature);

  Thresholds thresholds_{};
  Temperatures temperatures_;
  double sweeps_;
  const Run& run_;
  double began_;
  double allowed_;
  double progress_ = 0;
  double cooled_at_ = -1;
  std::size_t done_ = 0;
  int quenches_ = 0;
};

/// The problem's quadratic form. Rejects any other problem.
const QuadraticForm& form_of(const Parameters& p);

void declare_replica_annealing(Registry& registry);
void declare_chain_annealing(Registry& registry);

}  // namespace bitclimb::annealing
