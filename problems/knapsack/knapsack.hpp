#pragma once

#include <bitclimb/numbers.hpp>
#include <bitclimb/plugin.hpp>

namespace bitclimb::knapsack {

/// A knapsack as a file lists it. No number is negative.
struct Items {
  Numbers profits;
  /// Capacity by capacity, one for each item.
  Numbers weights;
  /// Nothing for one that has no limit.
  std::vector<std::optional<Decimal>> capacities;
};

/// In whichever arithmetic keeps the digits. The violation is the sum, over the capacities, of the
/// weight that does not fit.
std::unique_ptr<Problem> make_knapsack(const Items& items, Sense sense, double tolerance);
/// The same in 128 bits.
std::unique_ptr<Problem> make_fine(const Items& items, const Magnitudes& magnitudes, Sense sense,
                                   double tolerance);

/// By how much that capacity may be exceeded. It is 0 if no load can come so close to it.
Decimal allowance_of(const Items& items, std::size_t row, double tolerance);

void declare_formats(Registry& registry);

}  // namespace bitclimb::knapsack
