#include "core/execute.hpp"

#include <bitclimb/search.hpp>

#include "core/presence.hpp"
#include "core/run_state.hpp"

namespace bitclimb {

Execution execute(const Problem& problem, const std::function<void(Run&)>& search,
                  const RunOptions& options) {
  detail::RunState state(problem, options);
  const detail::Presence presence(state);
  Execution execution;
  try {
    if (options.start) state.run().evaluate(*options.start);
    search(state.run());
  } catch (const Stop&) {  // NOLINT(bugprone-empty-catch): the usual way for a search to end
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
  // Nothing follows the whole algorithm, so a share of a run without limits is all of it.
  std::optional<Spec> unshared;
  if (algorithm.budget.share && !options.budget.evaluations && !options.budget.seconds) {
    unshared.emplace(algorithm).budget.share.reset();
  }
  const Spec& spec = unshared ? *unshared : algorithm;
  return execute(
      problem, [&](Run& run) { make<Metaheuristic>(spec, &problem)->search(run); }, options);
}

void rehearse(const Problem& problem, const std::function<void()>& prepare) {
  detail::RunState state(problem, {});
  const detail::Presence presence(state);
  prepare();
}

}  // namespace bitclimb
