// The couplings of a square are a matrix of rank one, so each third bit of it gives the same scale
// with the first two. Those that agree are its core, and any bit that fits the core is a member.
#pragma once

#include <bitclimb/random.hpp>
#include <cmath>

#include "toolkit/penalties/multiples.hpp"

namespace bitclimb::penalties {

/// Enough to tell a member from a bystander, and one word of flags for each.
inline constexpr std::size_t kMostInCore = 32;
/// A coupling below this share of what the square needs is a hole in it. Just over a half, since
/// another square may double a coupling.
inline constexpr double kHole = 0.55;
/// An objective may cancel a few couplings of a long row: one in this many.
inline constexpr std::size_t kPairsForAHole = 16;

inline bool is_near(double ratio) { return std::abs(ratio - 1) <= kNoise; }

class Core {
 public:
  /// Of `factors`, of which the first two must stay, it keeps those that fit each other.
  Core(const Couplings& couplings, std::vector<Factor> factors, double scale);

  /// In rising order; none if the first two did not stay, or stayed alone.
  std::vector<Factor> members(Random& random);

 private:
  struct Fit {
    double value;
    /// Whether many bits of the core give exactly that.
    bool is_exact;
  };

  /// Flags those that are left when, one by one, the worst have gone.
  std::uint32_t without_misfits();
  std::vector<Factor> fitting_bits();
  /// Of a member. Each bit of the core gives a value; too large where another square has both.
  std::optional<Fit> fit_of(Index bit, double least);

  const Couplings& couplings_;
  std::vector<Factor> factors_;
  double scale_;
  /// Whether nothing lies over its pairs.
  bool is_clean_ = true;
  std::vector<double> given_;
};

}  // namespace bitclimb::penalties
