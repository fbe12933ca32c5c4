#pragma once

namespace bitclimb::detail {

class RunState;

/// Repeats a few of the calls in the run's journal, before any of its values is used. Throws
/// InputError if the objective no longer gives those values. If it gives two values for one
/// solution, the EvaluationCache takes note of the noise.
void check_journal(RunState& state);

}  // namespace bitclimb::detail
