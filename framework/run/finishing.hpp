// What a run does after its search, with a part of the budget that it held back.
#pragma once

#include <bitclimb/budget.hpp>
#include <optional>

namespace bitclimb::detail {

class RunState;

/// The search's own part of the run's budget; nothing if there is no finishing to do.
std::optional<Budget> budget_before_finishing(RunState& state);

/// Of a noisy objective: races the most promising solutions, and measures the winner afresh, so
/// that its mean has no luck in it.
void measure_again(RunState& state);

/// A search that works from a view offers few solutions, and those only as it improves. So this
/// looks among the neighbours of those that were kept for better ones to keep.
void look_around_kept(RunState& state);

}  // namespace bitclimb::detail
