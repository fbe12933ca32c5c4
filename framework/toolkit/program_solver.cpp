#include <bitclimb/error.hpp>
#include <bitclimb/program_solver.hpp>
#include <cmath>
#include <map>
#include <mutex>
#include <set>

#include "toolkit/linearisation.hpp"

namespace bitclimb {

/// The way from a problem to its program, and back.
class detail::Presolved {
 public:
  /// It waits for any other thread that is making it.
  static std::shared_ptr<const Presolved> shared(Run& run) {
    struct Slot {
      std::mutex making;
      std::unique_ptr<const Presolved> made;
    };
    static std::mutex mutex;
    static std::map<const Problem*, std::weak_ptr<Slot>> alive;
    std::unique_lock looking(mutex);
    std::erase_if(alive, [](const auto& entry) { return entry.second.expired(); });
    std::shared_ptr<Slot> slot = alive[&run.problem()].lock();
    if (!slot) alive[&run.problem()] = slot = std::make_shared<Slot>();
    looking.unlock();
    const std::scoped_lock lock(slot->making);
    if (!slot->made) slot->made = std::make_unique<const Presolved>(run);
    return {slot, slot->made.get()};
  }

  explicit Presolved(Run& run)
      : constraints_(*run.problem().view<Constraints>()),
        linearisation_(constraints_),
        is_turned_(!Linearisation::is_needed(constraints_) && chooses_zeros(constraints_)),
        reduction_(reduce(run)) {
    std::int64_t step = 0;
    const Costs& costs = program().costs;
    for (const std::vector<double>* numbers : {&costs.linear, &costs.pairs.values}) {
      for (std::size_t k = 0; k < numbers->size() && step != 1; ++k) {
        step = std::gcd(step, std::llround((*numbers)[k]));
      }
    }
    cost_step_ = static_cast<double>(std::max<std::int64_t>(step, 1));
  }

  const BinaryProgram& program() const { return reduction_.program(); }
  const std::vector<IntegerBits>& integers() const { return reduction_.integers(); }
  double cost_step() const { return cost_step_; }
  bool is_rounded() const { return constraints_.are_rounded; }

  /// Whether the program's optimum is the problem's.
  bool is_faithful() const { return !constraints_.are_rounded && !constraints_.are_guessed; }

  Bits project(const Bits& x) const {
    return reduction_.project(is_turned_ ? complement_of(x) : linearisation_.extend(x));
  }
  Bits restore(const Bits& small) const {
    Bits extended = reduction_.restore(small);
    if (is_turned_) return complement_of(extended);
    if (extended.size() == constraints_.bits()) return extended;
    Bits x(constraints_.bits());
    for (Index bit = 0; bit < x.size(); ++bit) x.set(bit, extended[bit]);
    return x;
  }

 private:
  Reduction reduce(Run& run) const {
    const Reduction::Poll poll = poll_of(run);
    const auto reduced = [&](const Constraints& constraints, const Costs& costs) {
      poll();
      std::optional<Reduction> made = Reduction::of(constraints, costs, {}, poll);
      // If nothing is feasible, a search can still come close.
      return made ? std::move(*made) : Reduction::none(constraints, costs);
    };
    const Costs& costs = *run.problem().view<Costs>();
    if (!is_turned_ && !Linearisation::is_needed(constraints_)) return reduced(constraints_, costs);
    const BinaryProgram plain =
        is_turned_ ? complemented(constraints_, costs) : linearisation_.program(costs);
    return reduced(plain.constraints, plain.costs);
  }

  const Constraints& constraints_;
  Linearisation linearisation_;
  /// Whether the program is over the complements of the problem's bits.
  bool is_turned_;
  Reduction reduction_;
  double cost_step_;
};

Reduction::Poll poll_of(const Run& run) {
  return [&run] {
    if (run.is_out_of_time()) throw Stop();
  };
}

Incumbent::Incumbent(Run& run)
    : presolved_(detail::Presolved::shared(run)), bits_(program().size()), cost_(HUGE_VAL) {
  // An offer takes about as long as pricing a candidate for each bit, and a few more for each row.
  constexpr std::uint64_t kOneOfferIn = 10;
  const Problem& problem = run.problem();
  const std::size_t entries =
      problem.view<Constraints>()->rows.entries() + problem.view<Costs>()->pairs.entries();
  charge_between_offers_ = charged_ = kOneOfferIn * problem.size() + entries;
}

const BinaryProgram& Incumbent::program() const { return presolved_->program(); }
const std::vector<IntegerBits>& Incumbent::integers() const { return presolved_->integers(); }
double Incumbent::cost_step() const { return presolved_->cost_step(); }

bool Incumbent::propose(const Bits& x, double cost, Run& run) {
  if (cost >= cost_) return false;
  const bool is_in_doubt = presolved_->is_rounded();
  if (is_in_doubt && !run.offer(presolved_->restore(x)).feasible()) return false;
  bits_ = x;
  cost_ = cost;
  // The first is offered at once, as it is the one that a user waits for.
  if (!std::exchange(exists_, true)) charged_ = charge_between_offers_;
  has_news_ = !is_in_doubt;
  return true;
}

void Incumbent::propose_infeasible(const Bits& x) {
  if (exists_) return;
  bits_ = x;
  has_news_ = true;
}

void Incumbent::declare_optimal(Run& run) {
  if (!exists_ || !presolved_->is_faithful() || run.problem().view<Costs>()->are_rounded) return;
  has_news_ = false;
  if (run.offer(presolved_->restore(bits_)).feasible()) run.declare_optimal();
}

void Incumbent::offer(Run& run) {
  if (!std::exchange(has_news_, false)) return;
  charged_ = 0;
  const Score score = run.offer(presolved_->restore(bits_));
  if (score == run.best_score()) adopted_ = score;
}

void Incumbent::adopt(Run& run) {
  if (std::exchange(adopted_, run.best_score()) == run.best_score()) return;
  const Bits x = presolved_->project(run.best().bits());
  if (!program().constraints.hold(x)) {
    if (!exists_) bits_ = x;
    return;
  }
  propose(x, program().costs.of(x), run);
}

namespace {

/// Once, however many runs and threads there are.
void warn_of_misfit(const std::string& solver) {
  static std::mutex mutex;
  static std::set<std::string> warned;
  const std::scoped_lock lock(mutex);
  if (!warned.insert(solver).second) return;
  warn(solver + " does nothing, as the problem's rows and costs are not of its kind");
}

}  // namespace

ProgramSolver::ProgramSolver(const Parameters& parameters) {
  const Problem& problem = parameters.problem();
  if (problem.view<Constraints>() == nullptr || problem.view<Costs>() == nullptr) {
    parameters.reject("",
                      "it needs a problem with rows and costs, such as a model, a knapsack or a "
                      "QUBO with penalties");
  }
}

void ProgramSolver::search(Run& run) {
  // A packing or a cover so has an answer, even if the budget ends before the search has begun.
  const bool is_first = !run.has_best();
  if (is_first) run.look_at(Bits(run.size()));
  if (!incumbent_ && !run.best_score().feasible()) {
    run.look_at(Bits::parse(std::string(run.size(), '1')));
  }
  Incumbent& incumbent = incumbent_ ? *incumbent_ : incumbent_.emplace(run);
  if (exhausted_at_ == run.best_score()) return;
  if (incumbent.program().size() > 0 && !suits(incumbent.program())) {
    if (is_first) warn_of_misfit(type());
    return;
  }
  try {
    run.charge(1);
    incumbent.adopt(run);
    if (incumbent.program().size() > 0) {
      solve(incumbent, run);
    } else {
      incumbent.declare_optimal(run);
    }
  } catch (const Stop&) {
    incumbent.offer(run);
    throw;
  }
  incumbent.offer(run);
  if (incumbent.program().size() > 0) exhausted_at_ = run.best_score();
}

}  // namespace bitclimb
