#include "core/execute.hpp"

#include <bitclimb/search.hpp>

#include "core/run_state.hpp"

namespace bitclimb {

Execution execute(const Problem& problem, const std::function<void(Run&)>& search,
                  const RunOptions& options) {
  detail::RunState state(problem, options.budget, options.seed, options.threads,
                         options.on_improvement);
  Execution execution;
  try {
    if (options.start) state.run().evaluate(*options.start);
    search(state.run());
  } catch (const Stop&) {
    // The usual way for a search to end.
  } catch (...) {
    execution.error = std::current_exception();
  }
  execution.result = state.result();
  try {
    if (!execution.error) state.finish();
  } catch (const ComponentError&) {
    execution.error = std::current_exception();
  }
  if (execution.error) {
    execution.result.stop = StopReason::interrupted;
  } else if (!execution.has_solution()) {
    execution.error = std::make_exception_ptr(
        std::runtime_error(execution.result.evaluations == 0
                               ? "the algorithm ended without evaluating any solution"
                               : "the run ended before its first evaluation gave a value"));
  }
  return execution;
}

Execution execute(const Problem& problem, const Spec& algorithm, const RunOptions& options) {
  return execute(
      problem, [&](Run& run) { make<Metaheuristic>(algorithm, &problem)->search(run); }, options);
}

}  // namespace bitclimb
