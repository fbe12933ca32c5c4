/// Cooling schedules for simulated annealing. A sweep is about one move for each variable.
#pragma once

#include <bitclimb/parameters.hpp>
#include <bitclimb/run.hpp>
#include <cmath>

namespace bitclimb {

struct Temperatures {
  double start = 0;
  double end = 0;

  /// From the parameters `start` and `end`. It rejects a pair that would rise.
  static Temperatures from(const Parameters& parameters);

  /// At a progress from 0 to 1.
  double at(double progress) const { return start + (end - start) * progress; }
  /// Starts that share of the way from `end` to `start`.
  Temperatures part_way(double share) const { return {at(1 - share), end}; }
};

/// One anneal: a linear fall in temperature, and then a few sweeps at zero, which is a quench.
///
///     for (Cooling cooling({2, 0.1}, 1000); cooling.next();) sweep(cooling.temperature());
class Cooling {
 public:
  Cooling(Temperatures temperatures, double sweeps);
  /// It cools faster if it would otherwise take more than `share` of the budget that is left.
  Cooling(Temperatures temperatures, double sweeps, double share, const Run& run);

  /// Prepares the next sweep. False when there is none.
  bool next();
  /// It changes in 128 steps, so that tables need not be made for every sweep.
  double temperature() const { return temperature_; }
  /// From 0 to 1.
  double progress() const { return std::min(progress_, 1.0); }
  /// The sweeps before the quench: as planned, and so far.
  double length() const { return sweeps_; }
  std::size_t sweeps_done() const { return done_; }

 private:
  Temperatures temperatures_;
  double sweeps_;
  const Run* run_ = nullptr;
  double began_ = 0;
  double allowed_ = 1;
  double temperature_ = 0;
  double progress_ = 0;
  double cooled_at_ = -1;
  std::size_t done_ = 0;
  int quenches_ = 0;
};

/// An endless series of ever longer anneals, which learns its temperatures from their results. It
/// begins with a quench. Each round then has a hotter and a cooler anneal, of which the better
/// moves the next round's temperatures, and a reheat of the best solution.
class AdaptiveCooling {
 public:
  struct Settings {
    double first_sweeps = 10;
    /// From one round to the next.
    double growth = 1.8;
    /// A reheat is this many times as long as the other anneals of its round.
    double reheat = 1.5;
  };
  explicit AdaptiveCooling(Settings settings) : settings_(settings) {}

  /// The first guess, before next_anneal(). It may be a hundred times too hot.
  void set_temperature(double temperature) { centre_ = temperature; }
  bool has_temperature() const { return centre_ > 0; }
  /// Begins the series again, with the temperatures that it has learnt. From now on every anneal
  /// starts from the best solution, so that the search stays near it.
  void restart_nearby();

  /// Prepares the next sweep. False when the anneal is over.
  bool next_sweep();
  enum class Start { random, best };
  Start next_anneal(Random& random);

  const Cooling& anneal() const { return anneal_; }
  double temperature() const { return temperature_; }
  /// Takes the cost of each solution that is reached.
  void note(double cost) {
    if (cost >= least_) return;
    least_ = cost;
    improved_at_ = temperature_;
  }

 private:
  enum class Kind { quench, hotter, cooler, reheat };
  void begin(Kind kind, double heat, double sweeps);

  Settings settings_;
  bool stays_near_ = false;
  /// Between the first temperatures of the two anneals.
  double centre_ = 0;
  /// The temperature below which little is still found.
  double freezing_ = 0;
  int rounds_ = 0;
  double round_length_ = 0;
  double hotter_cost_ = 0;

  // Of this anneal.
  Kind kind_ = Kind::quench;
  Cooling anneal_{{}, 1};
  double hottest_ = 0;
  int melting_sweeps_ = 0;
  double temperature_ = 0;
  double least_ = HUGE_VAL;
  double improved_at_ = 0;
};

/// Random numbers for an annealer's inner loop, where drawing each would take too long. Both
/// functions give kThermalDraws of them, which are new in each call.
inline constexpr std::size_t kThermalDraws = 1024;
/// Exponential: the Metropolis rule accepts a loss below the temperature times one of these.
std::span<const float> metropolis_draws(Random& random);
/// Gumbel: the choice with the least of cost minus temperature times one of these is drawn as by a
/// heat bath.
std::span<const float> heat_bath_draws(Random& random);

}  // namespace bitclimb
