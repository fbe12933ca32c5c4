#include "run/undeclared_noise.hpp"

#include <bitclimb/black_box.hpp>

#include "base/errors.hpp"
#include "run/journal.hpp"

namespace bitclimb::detail {
namespace {

/// One evaluation to search with, and two for a mean with its standard error.
constexpr std::uint64_t kFewestForNoisyRun = 3;

class AssumedNoisy final : public BlackBox {
 public:
  explicit AssumedNoisy(const Problem& original)
      : BlackBox(original), original_(original), black_box_(as_black_box(original)) {
    name_component(*this, original.type());
  }

  double value(const Bits& x) const override { return original_.value(x); }
  double violation(const Bits& x) const override { return original_.violation(x); }
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override {
    return original_.make_evaluator(run);
  }
  bool allows_threads() const override { return original_.allows_threads(); }
  bool allows_workers() const override {
    return black_box_ != nullptr ? black_box_->allows_workers() : allows_threads();
  }
  bool is_dear() const override { return black_box_ != nullptr && black_box_->is_dear(); }

 private:
  const Problem& original_;
  const BlackBox* black_box_;
};

Execution run_from_onset(const Problem& problem, const Spec& algorithm, RunOptions options,
                         const CallJournal::NoiseOnset& onset) {
  Budget& budget = options.budget;
  if (!budget.evaluations && !budget.seconds) {
    return {{},
            std::make_exception_ptr(InputError(
                "the objective is noisy, so one lucky value would reach the target; give "
                "evaluations or a time"))};
  }
  budget.target.reset();
  budget.target_remainder.reset();
  // A journal may be from a run with a larger budget.
  std::uint64_t before = onset.evaluations;
  if (budget.evaluations) {
    if (*budget.evaluations < before + kFewestForNoisyRun) before = 0;
    *budget.evaluations -= before;
  }
  if (onset.start.size() > 0) options.start = onset.start;
  Execution execution = execute(AssumedNoisy(problem),
                                options.planner != nullptr ? *options.planner : algorithm, options);
  Result& result = execution.result;
  result.evaluations += before;
  for (Improvement& step : result.history) step.evaluations += before;
  if (execution.has_solution()) result.decoded = problem.decode(result.solution);
  for (Result::Kept& kept : result.solutions) kept.decoded = problem.decode(kept.solution);
  return execution;
}

bool has_budget_for_noisy_run(const Result& first, const Budget& budget) {
  if (first.evaluations == 0) return true;
  const double needed = kFewestForNoisyRun * first.seconds / static_cast<double>(first.evaluations);
  return first.stop == StopReason::finished &&
         (!budget.evaluations || first.evaluations + kFewestForNoisyRun <= *budget.evaluations) &&
         (!budget.seconds || first.seconds + needed < *budget.seconds);
}

}  // namespace

Execution continue_as_noisy(const Problem& problem, const Spec& algorithm,
                            const RunOptions& options, Execution first,
                            const std::string& evidence) {
  warn(evidence + ", so it is treated as noisy. Declare it `noisy` to use the whole budget well");
  const Result& before = first.result;
  if (!has_budget_for_noisy_run(before, options.budget)) return first;
  const CallJournal::NoiseOnset onset{before.evaluations, before.solution};
  if (options.journal && first.has_solution()) options.journal->mark(onset);
  RunOptions rest = options;
  rest.seconds_spent = before.seconds;
  Execution second = run_from_onset(problem, algorithm, std::move(rest), onset);
  if (!second.has_solution() && first.has_solution()) return {before, second.error};
  second.result.failed += before.failed;
  if (second.result.calls) *second.result.calls += before.calls.value_or(0);
  return second;
}

Execution resume_as_noisy(const Problem& problem, const Spec& algorithm,
                          const RunOptions& options) {
  warn(fmt::format("the journal {} is of a noisy objective. If it is noisy no more, give a new one",
                   options.journal->path()));
  return run_from_onset(problem, algorithm, options,
                        options.journal->noise_onset().value_or(CallJournal::NoiseOnset{}));
}

}  // namespace bitclimb::detail
