/// The parts of a search that keeps a population. One object of each serves one run.
#pragma once

#include <bitclimb/component.hpp>
#include <bitclimb/run.hpp>
#include <span>
#include <string_view>

namespace bitclimb {

/// Chooses who breeds.
class Selection : public Component {
 public:
  static constexpr std::string_view kKind = "selection";

  /// Two different positions in the population.
  struct Parents {
    std::size_t first = 0;
    std::size_t second = 0;
  };
  /// The population has at least two members.
  virtual Parents select(std::span<const Solution> population, Run& run) = 0;
};

/// Mixes two solutions.
class Crossover : public Component {
 public:
  static constexpr std::string_view kKind = "crossover";

  /// A child of the parents' size. The caller evaluates it.
  virtual Bits cross(const Solution& first, const Solution& second, Run& run) = 0;
};

}  // namespace bitclimb
