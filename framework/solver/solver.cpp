#include "solver/solver.hpp"

#include <sched.h>

#include <algorithm>
#include <bitclimb/search.hpp>
#include <chrono>
#include <thread>

#include "config/defaults.hpp"
#include "config/yaml.hpp"
#include "core/errors.hpp"
#include "core/presence.hpp"

namespace bitclimb {

Solver::Solver(const Problem& problem, const Spec& algorithm, RunOptions options,
               Unlimited unlimited)
    : problem_(problem), options_(std::move(options)), pipeline_(algorithm) {
  Budget& budget = options_.budget;
  if (!budget.evaluations && !budget.seconds && !budget.target &&
      unlimited == Unlimited::default_time) {
    budget.seconds = defaults::kSeconds;
  }
  // Either step may have the problem make a view, which the run then finds ready.
  const auto on_the_clock = [&](const auto& step) {
    const auto began = std::chrono::steady_clock::now();
    step();
    options_.seconds_spent +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  };
  rehearse(problem, [&] {
    // A planner with a budget of its own plans only once it is inside that.
    const bool plans_now = !algorithm.budget.bounded() && !algorithm.budget.target;
    std::optional<std::string> plan;
    if (plans_now) on_the_clock([&] { plan = plan_of(algorithm, problem, budget); });
    if (plan) {
      choice_ = to_yaml(parse_yaml(*plan, "the plan"), 0);
      pipeline_ = algorithm.resolver->parse_plan(*plan, *algorithm.declaration);
    }
    // A misfit is bad input, not a failed run.
    on_the_clock([&] { make<Metaheuristic>(pipeline_, &problem); });
  });
}

std::optional<std::string> plan_of(const Spec& component, const Problem& problem,
                                   const Budget& budget) {
  if (component.declaration == nullptr || component.declaration->kind != Planner::kKind) return {};
  const std::unique_ptr<Component> made = construct(component, &problem);
  const auto* const planner = dynamic_cast<const Planner*>(made.get());
  if (planner == nullptr) return {};
  const std::string label = label_of(Planner::kKind, component.declaration->name);
  const detail::Busy busy(label);
  try {
    return planner->plan(problem, {budget.evaluations, budget.seconds});
  } catch (const InputError&) {
    throw;  // It is about the user's problem.
  } catch (...) {
    rethrow_from(Planner::kKind, component.declaration->name);
  }
}

std::size_t available_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace bitclimb
