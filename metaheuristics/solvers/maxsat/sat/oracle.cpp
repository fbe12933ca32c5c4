#include "oracle.hpp"

#include <cadical.hpp>
#include <cstdlib>
#include <thread>

namespace bitclimb::sat {
namespace {

// What each takes, in the candidates that another search evaluates in that time.
constexpr std::uint64_t kWorkOfALiteral = 8;
constexpr std::uint64_t kWorkOfACall = 200;
constexpr std::uint64_t kWorkOfAnAssumption = 15;
constexpr std::uint64_t kWorkOfAVariable = 5;
constexpr std::uint64_t kWorkOfAConflict = 3000;
/// CaDiCaL asks whether to stop after every few decisions.
constexpr std::uint64_t kWorkBetweenPolls = 200;

/// CaDiCaL 2.2 renamed `reserve` to `resize`, and CaDiCaL 3 has only the new name.
template <class Solver>
void declare_variables(Solver& solver, int count) {
  if constexpr (requires { solver.resize(count); }) {
    solver.resize(count);
  } else {
    solver.reserve(count);
  }
}

}  // namespace

class Oracle::Engine final : public CaDiCaL::Terminator, public CaDiCaL::Learner {
 public:
  CaDiCaL::Solver solver;

  Answer solve(Run& run) {
    constexpr int kSatisfiable = 10;
    constexpr int kUnsatisfiable = 20;
    run_ = &run;
    is_stopped_ = false;
    const int status = solver.solve();
    if (status == kSatisfiable) return Answer::yes;
    if (status == kUnsatisfiable) return Answer::no;
    if (is_stopped_) throw Stop();
    return Answer::unknown;
  }

  void owe(std::uint64_t work) { owed_ += work; }
  void pay(Run& run) { run.charge(std::exchange(owed_, 0)); }

  /// No exception may pass through CaDiCaL.
  bool terminate() override {
    try {
      owe(kWorkBetweenPolls);
      pay(*run_);
    } catch (const Stop&) {
      is_stopped_ = true;
    }
    return is_stopped_;
  }
  bool learning(int /*size*/) override {
    owe(kWorkOfAConflict);
    return false;
  }
  void learn(int /*literal*/) override {}

 private:
  Run* run_ = nullptr;
  bool is_stopped_ = false;
  std::uint64_t owed_ = 0;
};

Oracle::Oracle(const Formula& formula, std::size_t bits, Use use, Random& random)
    : formula_(formula),
      bits_(bits),
      engine_(std::make_unique<Engine>()),
      variables_(static_cast<Literal>(bits)) {
  CaDiCaL::Solver& solver = engine_->solver;
  solver.set("quiet", 1);
  solver.set("seed", static_cast<int>(random.below(1 << 30)));
  // These are for one long call, and would begin each of thousands of short ones.
  for (const char* name : {"lucky", "walk"}) solver.set(name, 0);
  // Bounded variable addition would take for itself the numbers that new_variable() hands out.
  solver.set("factor", 0);
  if (use == Use::nearby_models) {
    for (const char* name : {"target", "rephase", "inprocessing"}) solver.set(name, 0);
  }
  solver.connect_terminator(engine_.get());
  solver.connect_learner(engine_.get());
}

Oracle::~Oracle() {
  // Freeing so many one by one would make the run late.
  constexpr std::size_t kManyClauses = 300'000;
  if (loaded_ < kManyClauses) return;
  try {
    std::thread([engine = std::move(engine_)] {}).detach();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): then it was freed here
  }
}

void Oracle::load(Run& run) {
  CaDiCaL::Solver& solver = engine_->solver;
  if (loaded_ == 0) {
    declare_variables(solver, static_cast<int>(bits_));
    if (formula_.unsatisfiable) solver.add(0);
  }
  for (; loaded_ < formula_.clause_count(); ++loaded_) {
    const std::span<const Formula::Literal> clause = formula_.clause(loaded_);
    const std::int64_t weight = formula_.weights[loaded_];
    engine_->pay(run);
    engine_->owe(kWorkOfALiteral * clause.size());
    if (weight == 0) continue;
    if (weight != Formula::kHard) {
      goals_.push_back({clause.size() == 1 ? literal_of(clause[0]) : new_variable(), weight});
      goal_clauses_.push_back(static_cast<Index>(loaded_));
      solver.freeze(goals_.back().literal);
      if (clause.size() == 1) continue;
      solver.add(-goals_.back().literal);
    }
    for (const Formula::Literal literal : clause) solver.add(literal_of(literal));
    solver.add(0);
  }
}

void Oracle::add_clause(std::span<const Literal> literals) {
  engine_->owe(kWorkOfALiteral * literals.size());
  for (const Literal literal : literals) engine_->solver.add(literal);
  engine_->solver.add(0);
}

void Oracle::prefer(Literal literal) { engine_->solver.phase(literal); }
bool Oracle::is_ruled_out(Literal literal) const { return engine_->solver.fixed(literal) < 0; }

Oracle::Answer Oracle::solve(std::span<const Literal> assumptions, int conflicts, Run& run) {
  // Each step is paid for afterwards, so that even the shortest time slice gets something done.
  engine_->pay(run);
  engine_->owe(kWorkOfACall + kWorkOfAnAssumption * assumptions.size());
  for (const Literal literal : assumptions) engine_->solver.assume(literal);
  engine_->solver.limit("conflicts", conflicts);
  const Answer answer = engine_->solve(run);
  if (answer == Answer::yes)
    engine_->owe(kWorkOfAVariable * static_cast<std::uint64_t>(variables_));
  return answer;
}

bool Oracle::holds(Literal literal) {
  // Versions differ in what they return for a negative one.
  return (engine_->solver.val(std::abs(literal)) > 0) == (literal > 0);
}

Bits Oracle::model() {
  Bits x(bits_);
  for (Index bit = 0; bit < bits_; ++bit) x.set(bit, holds(static_cast<Literal>(bit + 1)));
  return x;
}

bool Oracle::is_in_core(Literal assumption) { return engine_->solver.failed(assumption); }

}  // namespace bitclimb::sat
