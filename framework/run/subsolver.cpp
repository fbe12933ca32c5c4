#include <bitclimb/subsolver.hpp>

#include "run/execute.hpp"
#include "run/observer.hpp"

namespace bitclimb {
namespace {

/// Ends a run together with the one that it works for.
class OuterRun final : public Observer {
 public:
  explicit OuterRun(const Run& run) : run_(run) {}
  void attend(const detail::RunState& /*inner*/) noexcept override {
    if (run_.is_out_of_time()) call_off();
  }

 private:
  const Run& run_;
};

}  // namespace

Subsolver::Subsolver(const Parameters& parameters, std::string_view name)
    : spec_(parameters.items(name).front().spec_) {}

Bits Subsolver::solve(const Problem& problem, const Bits& start, std::uint64_t evaluations,
                      Run& run) const {
  // The caller needs time to look at the answer.
  const std::optional<double> left = run.left().seconds;
  OuterRun outer(run);
  Execution execution =
      execute(problem, *spec_,
              {.budget = {evaluations, left ? std::optional(*left / 2) : std::nullopt},
               .seed = run.random().next(),
               .start = start,
               .observer = &outer,
               .audits_views = false});
  if (execution.error) std::rethrow_exception(execution.error);
  return std::move(execution.result.solution);
}

}  // namespace bitclimb
