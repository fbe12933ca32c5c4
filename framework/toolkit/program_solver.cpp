#include <bitclimb/error.hpp>
#include <bitclimb/toolkit/program_solver.hpp>
#include <cmath>
#include <map>
#include <mutex>

#include "toolkit/linearisation.hpp"

namespace bitclimb {

namespace {

class PresolvedProblem final : public Presolved {
 public:
  PresolvedProblem(const Problem& problem, const Poll& poll)
      : constraints_(*problem.view<Constraints>()),
        costs_(*problem.view<Costs>()),
        linearisation_(constraints_),
        is_turned_(!Linearisation::is_needed(constraints_) && chooses_zeros(constraints_)),
        presolve_(reduce(poll)) {
    std::int64_t step = 0;
    const Costs& costs = program().costs;
    for (const std::vector<double>* numbers : {&costs.linear, &costs.pairs.values}) {
      for (std::size_t k = 0; k < numbers->size() && step != 1; ++k) {
        step = std::gcd(step, std::llround((*numbers)[k]));
      }
    }
    cost_step_ = static_cast<double>(std::max<std::int64_t>(step, 1));
  }

  const BinaryProgram& program() const override { return presolve_.program(); }
  const std::vector<IntegerBits>& integers() const override { return presolve_.integers(); }
  double cost_step() const override { return cost_step_; }
  bool is_rounded() const override { return constraints_.are_rounded; }
  bool is_exact() const override {
    return !constraints_.are_rounded && !constraints_.are_guessed && !costs_.are_rounded;
  }
  double cost_of(const Bits& own) const override {
    return program().constraints.hold(own) ? program().costs.of(own) : HUGE_VAL;
  }

  Bits encode(const Bits& x) const override {
    return presolve_.project(is_turned_ ? complement_of(x) : linearisation_.extend(x));
  }
  Bits decode(const Bits& small) const override {
    Bits extended = presolve_.restore(small);
    if (is_turned_) return complement_of(extended);
    if (extended.size() == constraints_.bits()) return extended;
    Bits x(constraints_.bits());
    for (Index bit = 0; bit < x.size(); ++bit) x.set(bit, extended[bit]);
    return x;
  }

 private:
  Presolve reduce(const Poll& poll) const {
    const auto reduced = [&](const Constraints& constraints, const Costs& costs) {
      poll();
      std::optional<Presolve> made = Presolve::of(constraints, costs, {}, poll);
      // If nothing is feasible, a search can still come close.
      return made ? std::move(*made) : Presolve::none(constraints, costs);
    };
    if (!is_turned_ && !Linearisation::is_needed(constraints_))
      return reduced(constraints_, costs_);
    const BinaryProgram plain =
        is_turned_ ? complemented(constraints_, costs_) : linearisation_.program(costs_);
    return reduced(plain.constraints, plain.costs);
  }

  const Constraints& constraints_;
  const Costs& costs_;
  Linearisation linearisation_;
  /// Whether the program is over the complements of the problem's bits.
  bool is_turned_;
  Presolve presolve_;
  double cost_step_;
};

}  // namespace

std::shared_ptr<const Presolved> Presolved::of(const Problem& problem, const Poll& poll) {
  struct Slot {
    /// Other threads wait for the one that presolves.
    std::mutex making;
    std::unique_ptr<const Presolved> made;
  };
  static std::mutex mutex;
  static std::map<const Problem*, std::weak_ptr<Slot>> alive;
  std::unique_lock looking(mutex);
  std::erase_if(alive, [](const auto& entry) { return entry.second.expired(); });
  std::shared_ptr<Slot> slot = alive[&problem].lock();
  if (!slot) alive[&problem] = slot = std::make_shared<Slot>();
  looking.unlock();
  const std::scoped_lock lock(slot->making);
  if (!slot->made) slot->made = std::make_unique<const PresolvedProblem>(problem, poll);
  return {slot, slot->made.get()};
}

ProgramSolver::ProgramSolver(const Parameters& parameters) : problem_(parameters.problem()) {
  const std::string kind =
      "a problem with linear constraints and costs, such as a model, a knapsack or a QUBO with "
      "penalties";
  parameters.view<Constraints>(kind);
  parameters.view<Costs>(kind);
}

// A packing or a cover so has an answer, even if the budget ends during the presolve.
void ProgramSolver::evaluate_first(Run& run) {
  if (!run.look_at(Bits(run.size())).feasible()) run.look_at(complement_of(Bits(run.size())));
}

const Encoding* ProgramSolver::set_up(const Poll& poll) {
  presolved_ = Presolved::of(problem_, poll);
  return program().size() == 0 || prepare(poll) ? presolved_.get() : nullptr;
}

}  // namespace bitclimb
