// Drivers for objectives whose every call counts.
#pragma once

#include <bitclimb/plugin.hpp>

namespace bitclimb::expensive {

void declare_by_cost(Registry& registry);
void declare_subset_search(Registry& registry);
void declare_exhaustive(Registry& registry);

}  // namespace bitclimb::expensive
