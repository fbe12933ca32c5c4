#include "rows.hpp"

#include <bitclimb/numbers.hpp>

namespace bitclimb::knapsack {

void RowViews::make(Constraints& constraints) const {
  const std::size_t size = packing_.profits.size();
  for (std::size_t row = 0; row < packing_.capacities.size(); ++row) {
    for (Index item = 0; item < size; ++item) {
      const auto weight = static_cast<std::int64_t>(packing_.weights_of(item)[row]);
      if (weight != 0) constraints.rows.add(item, weight);
    }
    constraints.end_row(-Constraints::kNoLimit,
                        static_cast<std::int64_t>(packing_.capacities[row]));
  }
  constraints.finish(size);
  constraints.are_rounded = is_rounded;
}

void RowViews::make(Costs& costs) const {
  costs.linear = packing_.profits;
  costs.are_rounded = !fit_to_whole(costs.linear, Costs::kLargestTotal) || is_rounded;
  for (double& cost : costs.linear) cost = cost * -merit_sign(sense_) + 0.0;
}

}  // namespace bitclimb::knapsack
