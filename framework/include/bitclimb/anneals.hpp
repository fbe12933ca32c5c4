/// For an annealer that cannot know its problem's scale.
#pragma once

#include <bitclimb/random.hpp>
#include <cmath>
#include <span>

namespace bitclimb {

/// An endless series of ever longer anneals, which learns its temperatures from their results. A
/// round has a hotter and a cooler anneal from scratch, of which the better moves the next round's
/// temperatures, and then a reheat of the best solution.
///
///     if (anneals.is_over()) start_from(anneals.next(random));
///     for (each move) if (accept(anneals.temperature()) && anneals.note(cost)) keep_solution();
///     anneals.end_sweep();
class Anneals {
 public:
  /// A guess at the first temperature may be a hundred times too hot.
  Anneals(double temperature, double first_sweeps);

  /// Of this sweep. The first few from scratch melt the solution, and the last few have none.
  double temperature() const;
  /// Of this anneal, from 0 to 1.
  double progress() const;
  /// Its sweeps, without those at either end.
  double length() const { return length_; }
  /// Takes the cost of a solution that was reached. True if it is the least of all so far.
  bool note(double cost) {
    if (cost >= least_) return false;
    least_ = cost;
    improved_at_ = temperature();
    if (cost >= least_of_all_) return false;
    least_of_all_ = cost;
    return true;
  }
  void end_sweep() { ++sweep_; }
  bool is_over() const;

  enum class Start { anywhere, from_the_best };
  /// Begins another anneal.
  Start next(Random& random);

 private:
  enum class Kind { hotter, cooler, reheat };
  void begin(Kind kind, double heat, double length);

  double centre_;
  double round_length_;
  /// The temperature below which little is still found.
  double freezing_ = 0;
  double hotter_cost_ = 0;
  int rounds_ = 0;
  double least_of_all_ = HUGE_VAL;

  // Of this anneal.
  Kind kind_ = Kind::hotter;
  double hottest_ = 0;
  double coldest_ = 0;
  double length_ = 0;
  double sweep_ = 0;
  double least_ = HUGE_VAL;
  double improved_at_ = 0;
};

/// Random numbers for an annealer's inner loop, where drawing each would take too long. Either
/// gives kThermalDraws of them, which are new in each call.
inline constexpr std::size_t kThermalDraws = 1024;
/// Exponential: Metropolis's rule accepts a loss below the temperature times one of these.
std::span<const float> metropolis_draws(Random& random);
/// Gumbel's: among several choices, the least of cost less temperature times one of these falls as
/// in a heat bath.
std::span<const float> heat_bath_draws(Random& random);

}  // namespace bitclimb
