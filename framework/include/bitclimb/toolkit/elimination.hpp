#pragma once

#include <array>
#include <bitclimb/run.hpp>
#include <bitclimb/views.hpp>
#include <optional>
#include <vector>

namespace bitclimb {

/// A smaller form with the same optimum, but for a constant. The best value of a bit with up to
/// three edges is a quadratic form of their other ends, which replaces it (the star-triangle
/// transformation). A linear term counts as an edge, to a bit that is always 0.
class Elimination {
 public:
  /// At least `fewest` bits stay. A triangle replaces a star only if its weights are multiples of
  /// `grain`, since each such step may halve them.
  Elimination(const QuadraticForm& form, std::size_t fewest, double grain, Run& run);

  const QuadraticForm& form() const { return smaller_ ? *smaller_ : whole_; }
  /// The bits that stay.
  Bits project(const Bits& whole) const;
  /// The best solution of the whole form that has those bits.
  Bits lift(const Bits& kept) const;

 private:
  static constexpr std::size_t kArms = 3;
  struct Star {
    Index bit;
    /// A missing edge weighs 0. It ends past the last bit, as a linear term does.
    std::array<Index, kArms> ends;
    std::array<double, kArms> weights;

    /// Of the triangle's edge that does not touch that arm.
    double weight_opposite(std::size_t arm) const;
  };

  /// No two are neighbours.
  std::vector<Star> choose_stars(std::size_t most, double grain, Run& run) const;
  void remove(const std::vector<Star>& stars, Run& run);

  const QuadraticForm& whole_;
  std::optional<QuadraticForm> smaller_;
  /// Of each bit of the smaller form, its place in the whole one.
  std::vector<Index> places_;
  /// By places in the whole form, in the order of their removal.
  std::vector<Star> removed_;
};

}  // namespace bitclimb
