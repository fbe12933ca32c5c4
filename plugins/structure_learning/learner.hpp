#pragma once

#include <array>
#include <deque>

#include "gains.hpp"
#include "hunt.hpp"

namespace bitclimb::learning {

/// Finds the exact polynomial of an objective around one solution, if it has few terms.
///
/// It admits the bits one by one, and hunts for the terms of each with those before it. The cost so
/// far tells what the rest will cost, so it soon gives up on an objective that has too many.
class Learner {
 public:
  /// A term of more bits is a sign that the objective is no sparse polynomial.
  static constexpr std::size_t kMostOrder = 12;

  /// `allowance` gives the evaluations that learning may take in all.
  Learner(const Solution& centre, std::function<double(const Run&)> allowance, Run& run);

  const Bits& centre() const { return gains_.centre(); }
  const Polynomial& polynomial() const { return polynomial_; }
  /// The bits that the polynomial speaks of.
  const Flips& admitted() const { return admitted_; }

  // Each of these returns false once it has given up.

  /// Admits all bits, and then tests random flips until many in a row are right.
  bool learn(Run& run);
  /// Makes the polynomial right at those flips.
  bool correct(Flips flips, Run& run);

 private:
  /// How often guesses of one order have been terms.
  struct Luck {
    double hits = 1;
    double tries = 1;
  };

  struct Batch {
    std::vector<Flips> probes;
    std::vector<std::size_t> guessed_orders;
  };
  /// A gain less the polynomial's, and how much of that may be rounding.
  struct Residual {
    double size;
    double rounding;
  };

  /// Until no hunt is left, and `more` gives none.
  bool hunt(const std::function<bool()>& more, Run& run);
  bool admit(Random& random);
  /// Advances hunts until each worker has a probe.
  Batch fill_batch(const std::function<bool()>& more, Run& run);
  // Each of these gives nothing if it needs a measurement, and leaves that in `needed_`.
  std::optional<Residual> residual_at(const Flips& flips);
  std::optional<bool> is_wrong(const Flips& flips, const Hunt& asker);
  void add_term(const Flips& bits, bool was_guessed, Run& run);
  bool holds_a_large_term(Flips bits) const;
  void guess_near(const Flips& bits);
  bool is_worth_guessing(std::size_t order) const;
  bool is_too_expensive(double allowance) const;
  /// The evaluations that admitting all bits will have taken.
  double forecast() const;

  Gains gains_;
  Polynomial polynomial_;
  std::function<double(const Run&)> allowance_;
  Flips outside_;
  Flips admitted_;
  /// The bits whose own hunt is still on.
  Bits is_open_;
  std::deque<Hunt> hunts_;
  Flips needed_;
  bool has_given_up_ = false;
  std::size_t widest_table_ = 0;
  std::uint64_t measured_ = 0;
  /// The probes that the next term will have cost.
  double unaccounted_ = 0;
  /// By the order of the terms.
  std::array<Luck, kMostOrder + 2> luck_{};
  std::array<double, kMostOrder + 1> found_{};
  std::array<double, kMostOrder + 1> spent_{};
};

}  // namespace bitclimb::learning
