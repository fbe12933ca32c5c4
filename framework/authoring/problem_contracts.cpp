#include <algorithm>
#include <bitclimb/run.hpp>
#include <cmath>

#include "authoring/contracts.hpp"
#include "base/errors.hpp"
#include "run/execute.hpp"
#include "run/view_audit.hpp"

namespace bitclimb {
namespace {

bool is_near(double a, double b, double size) {
  const bool whole = a == std::floor(a) && b == std::floor(b);
  return whole ? a == b : std::abs(a - b) <= 1e-9 * (1 + std::abs(size));
}

std::string list_of(const std::vector<Index>& bits) {
  std::vector<std::string> numbers;
  numbers.reserve(bits.size());
  for (const Index bit : bits) numbers.push_back(std::to_string(bit));
  return (bits.size() == 1 ? "bit " : "bits ") + join(numbers);
}

class ProblemCheck {
 public:
  ProblemCheck(const Problem& problem, const Problem& twin, Run& run)
      : problem_(problem), twin_(twin), evaluator_(problem.make_evaluator(run)) {}

  void check_values() {
    std::optional<Outcome> previous;
    const bool exhaustive = problem_.size() <= 8;
    for (std::uint64_t k = 0; k < (exhaustive ? 1U << problem_.size() : 20); ++k) {
      Bits x = random_.bits(problem_.size());
      if (exhaustive || k == 0) std::fill(x.words().begin(), x.words().end(), k);
      const Outcome outcome = full(x);
      if (!std::isfinite(outcome.value) || !std::isfinite(outcome.violation) ||
          outcome.violation < 0) {
        throw Breach(
            "at {}, the value is {} and the violation {}; both must be finite, and the "
            "violation not negative",
            quote(x.to_string()), outcome.value, outcome.violation);
      }
      expect(full(x), x, "a second call of value()");
      expect({twin_.value(x), twin_.violation(x)}, x, "a second problem with the same parameters");
      expect(evaluator_->evaluate(x), x, "the evaluator's evaluate()");
      const double sign = merit_sign(problem_.sense());
      if (previous) check_weight(*previous, outcome, sign);
      previous = outcome;
      const std::optional<double> optimum = problem_.bound();
      if (optimum && outcome.violation == 0 && sign * outcome.value > sign * *optimum) {
        throw Breach("bound() is {}, but {} has the better value {}", *optimum,
                     quote(x.to_string()), outcome.value);
      }
    }
  }

  void check_increments() {
    auto* const incremental = dynamic_cast<IncrementalEvaluator*>(evaluator_.get());
    for (int start = 0; incremental != nullptr && start < 4; ++start) {
      Bits x = random_.bits(problem_.size());
      expect(incremental->reset(x), x, "the incremental reset()");
      if (start == 0) table_ = incremental->table().deltas.data();
      for (int step = 0; step < 25; ++step) check_step(*incremental, x);
      incremental->evaluate(random_.bits(x.size()));
      const Index bit = 0;
      const Outcome seen = incremental->peek(x, {&bit, 1});
      x.flip(bit);
      expect(seen, x, "after evaluate() of another solution, which must not move it, peek()");
    }
  }

  /// At random solutions, and around feasible ones that a descent finds from them.
  void check_views() {
    constexpr int kStarts = 8;
    constexpr std::size_t kNeighbours = 64;
    if (!detail::has_auditable_view(problem_)) return;
    detail::ViewAudit audit(problem_);
    const auto never = [] { return false; };
    for (int start = 0; start < kStarts; ++start) {
      const Bits x = start == 0 ? Bits(problem_.size()) : random_.bits(problem_.size());
      audit.check_around(x, kNeighbours / kStarts, never);
      audit.check_around(towards_feasible(x), kNeighbours, never);
    }
  }

 private:
  /// A walk of single flips that rarely lets the violation rise.
  Bits towards_feasible(Bits x) {
    constexpr std::size_t kMostSteps = 20'000;
    double violation = problem_.violation(x);
    for (std::size_t step = 0; step < std::min(kMostSteps, 200 * x.size()) && violation > 0;
         ++step) {
      const Index bit = random_.below(x.size());
      x.flip(bit);
      const double after = problem_.violation(x);
      if (after <= violation || random_.below(8 * x.size()) == 0) {
        violation = after;
      } else {
        x.flip(bit);
      }
    }
    return x;
  }

  Outcome full(const Bits& x) const { return {problem_.value(x), problem_.violation(x)}; }

  void expect(Outcome got, const Bits& x, const std::string& what) const {
    const Outcome wanted = full(x);
    if (!is_near(got.value, wanted.value, wanted.value)) {
      throw Breach("{} gives {}, but the full value of {} is {}", what, got.value,
                   quote(x.to_string()), wanted.value);
    }
    if (!is_near(got.violation, wanted.violation, wanted.violation)) {
      throw Breach("{} gives the violation {}, but the full violation of {} is {}", what,
                   got.violation, quote(x.to_string()), wanted.violation);
    }
  }

  void check_weight(Outcome a, Outcome b, double sign) const {
    if (a.violation > b.violation) std::swap(a, b);
    const double relief = b.violation - a.violation;
    if (relief > 0 && relief * problem_.violation_weight() <= sign * (b.value - a.value)) {
      throw Breach(
          "violation_weight() is {}, too small for {} less violation to outweigh the "
          "step from the value {} to {}",
          problem_.violation_weight(), relief, b.value, a.value);
    }
  }

  Outcome change(Bits x, Index bit) const {
    const Outcome before = full(x);
    x.flip(bit);
    const Outcome after = full(x);
    return {after.value - before.value, after.violation - before.violation};
  }

  void check_step(IncrementalEvaluator& evaluator, Bits& x) {
    std::vector<Index> sample;
    random_.sample(x.size(), 16, sample);
    for (const Index bit : sample) check_flips(evaluator, x, {bit});
    std::vector<Index> flips;
    random_.sample(x.size(), 2 + random_.below(4), flips);
    check_flips(evaluator, x, flips);

    const Index moved = random_.below(x.size());
    const Bits before = x;
    evaluator.flip(x, moved);
    x.flip(moved);
    const auto affected = evaluator.affected(moved);
    if (!affected) return;
    for (const Index bit : sample) {
      const Outcome was = change(before, bit);
      const Outcome is = change(x, bit);
      const bool same = is_near(was.value, is.value, problem_.value(x)) &&
                        is_near(was.violation, is.violation, problem_.violation(x));
      if (same || bit == moved || std::count(affected->begin(), affected->end(), bit) > 0) continue;
      throw Breach("affected({0}) leaves out bit {1}, whose gain a flip of bit {0} changes at {2}",
                   moved, bit, quote(before.to_string()));
    }
  }

  void check_flips(IncrementalEvaluator& evaluator, const Bits& x,
                   const std::vector<Index>& flips) {
    Bits after = x;
    after.flip(flips);
    const std::string move = fmt::format("{} from {}", list_of(flips), quote(x.to_string()));
    expect(evaluator.peek(x, flips), after, "the incremental peek() of " + move);
    const IncrementalEvaluator::Table table = evaluator.table();
    if (table.deltas.data() != table_ || (table_ != nullptr && table.deltas.size() != x.size())) {
      throw Breach("the incremental table() must have an entry for each bit, and never move");
    }
    if (table_ != nullptr && problem_.violation(after) != 0) {
      throw Breach(
          "a problem with constraints must offer no table(): a gain read from it would "
          "leave out the violation of {}",
          quote(after.to_string()));
    }
    if (table_ != nullptr && flips.size() == 1) {
      expect({problem_.value(x) + table.deltas[flips[0]] * table.unit}, after,
             "the incremental table() for " + move);
    }
  }

  const Problem& problem_;
  const Problem& twin_;
  std::unique_ptr<Evaluator> evaluator_;
  const double* table_ = nullptr;
  Random random_{1};
};

}  // namespace

void check_problem(const std::function<std::unique_ptr<Problem>()>& make_one) {
  const std::unique_ptr<Problem> problem = make_one();
  const std::unique_ptr<Problem> twin = make_one();
  const auto search = [&](Run& run) {
    ProblemCheck check(*problem, *twin, run);
    check.check_values();
    check.check_increments();
    check.check_views();
    run.evaluate(Bits(run.size()));
  };
  const Execution execution = execute(*problem, search, {});
  if (execution.error) std::rethrow_exception(execution.error);
}

}  // namespace bitclimb
