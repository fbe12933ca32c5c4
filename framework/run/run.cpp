#include <algorithm>
#include <bitclimb/run.hpp>
#include <cmath>

#include "run/run_state.hpp"

namespace bitclimb {
namespace {

using detail::kNever;
using detail::kUnlimited;

void check_size(const Bits& bits, const Problem& problem) {
  if (bits.size() != problem.size()) {
    throw std::invalid_argument(
        fmt::format("a solution has {} bits, but the problem {}", bits.size(), problem.size()));
  }
}

Budget remainder(const detail::Scope& scope, std::uint64_t spent, double now) {
  Budget budget;
  if (scope.limit != kUnlimited) budget.evaluations = scope.limit - spent;
  if (scope.deadline != kNever) budget.seconds = std::max(0.0, scope.deadline - now);
  return budget;
}

const detail::Scope& with_best(const detail::RunState& state) {
  const detail::Scope& scope = state.scope();
  if (!scope.has_best) throw std::logic_error("there is no best solution yet: ask has_best()");
  return scope;
}

void check_bound(const detail::RunState& state, double merit) {
  const detail::Scope& whole = state.scopes().whole();
  if (whole.has_best && whole.best_score.feasible() && whole.best_score.merit > merit) {
    throw std::logic_error("its proof is wrong: the run has a feasible solution that it rules out");
  }
}

// Runs `search` in the scope just opened, then `finish`, and closes the scope whatever happens.
template <class Finish>
void run_scope(detail::RunState& state, const std::function<void()>& search, Finish finish) {
  bool stopped = false;
  try {
    search();
  } catch (const Stop&) {
    stopped = true;
  } catch (...) {
    state.close_scope();
    throw;
  }
  finish();
  state.close_scope();
  if (stopped) state.check();
}

}  // namespace

const Problem& Run::problem() const { return state_.problem(); }

Solution Run::evaluate(Bits bits) {
  check_size(bits, problem());
  const Score score = state_.start_from(bits);
  return {state_, std::move(bits), score, state_.stamp};
}

Score Run::look_at(const Bits& bits) {
  check_size(bits, problem());
  return state_.look_at(bits);
}

std::vector<Solution> Run::evaluate_all(std::vector<Bits> batch) {
  for (const Bits& bits : batch) check_size(bits, problem());
  const std::vector<Score> scores = state_.look_at_all(batch);
  std::vector<Solution> solutions;
  solutions.reserve(batch.size());
  for (std::size_t k = 0; k < batch.size(); ++k)
    solutions.push_back({state_, std::move(batch[k]), scores[k], 0});
  return solutions;
}

std::size_t Run::workers() const { return state_.evaluation().workers(); }

void Run::remembering(const std::function<void()>& search) {
  state_.set_remembering(true);
  try {
    search();
  } catch (...) {
    state_.set_remembering(false);
    throw;
  }
  state_.set_remembering(false);
}

std::optional<Score> Run::recall(const Bits& bits) const {
  check_size(bits, problem());
  return state_.recall(bits);
}

bool Run::has_best() const { return state_.scope().has_best; }
Score Run::best_score() const { return with_best(state_).best_score; }
Solution Run::best() const { return {state_, with_best(state_).best.bits(), best_score(), 0}; }

std::uint64_t Run::evaluations() const { return state_.spent; }

Budget Run::budget() const {
  const detail::Scope& scope = state_.scope();
  return remainder(scope, scope.first, scope.start);
}

Budget Run::left() const { return remainder(state_.scope(), state_.spent, state_.seconds()); }

double Run::progress() const {
  const detail::Scope& scope = state_.scope();
  const auto fraction = [](double used, double whole) { return used < whole ? used / whole : 1; };
  double used = 0;
  if (scope.limit != kUnlimited) {
    used = fraction(static_cast<double>(state_.spent - scope.first),
                    static_cast<double>(scope.limit - scope.first));
  }
  if (scope.deadline != kNever) {
    used = std::max(used, fraction(state_.seconds() - scope.start, scope.deadline - scope.start));
  }
  return used;
}

void Run::within(const Budget& budget, Solution& x, const std::function<void()>& search) {
  if (x.cursor_ != &state_) throw std::logic_error("the solution belongs to another run");
  state_.open_scope(budget);
  state_.keep(x.bits(), x.score());
  run_scope(state_, search, [&] {
    if (x.score() < best_score()) x = best();
  });
}

void Run::within(const Budget& budget, const std::function<void()>& search) {
  if (has_best()) {
    Solution start = best();
    return within(budget, start, search);
  }
  state_.open_scope(budget);
  run_scope(state_, search, [] {});
}

std::size_t Run::threads() const { return state_.thread_pool().threads(); }

void Run::in_parallel(const std::function<void(Run&, std::size_t)>& search) {
  state_.thread_pool().work(search);
  if (Partners* const partners = state_.partners()) partners->meet(state_);
}

void Run::charge(std::uint64_t candidates) { state_.charge(candidates); }

Score Run::offer(const Bits& bits) {
  check_size(bits, problem());
  if (!state_.use_credit()) return look_at(bits);
  const Score score = state_.evaluation().evaluate(bits);
  if (detail::ViewAudit* const audit = state_.audit()) audit->check(bits, score);
  state_.keep(bits, score);
  return score;
}

bool Run::can_prove() const { return state_.can_prove(); }

void Run::declare_optimal() {
  if (!best_score().feasible()) throw std::logic_error("an infeasible solution is no optimum");
  state_.take_bound(best_score().merit);
}

void Run::declare_bound(double value) {
  if (!std::isfinite(value)) throw std::logic_error("a bound must be a finite number");
  double merit = merit_sign(problem().sense()) * value;
  // Solutions that are worse may round to it.
  if (value != 0 && problem().view<ExactValues>() != nullptr) merit = std::nextafter(merit, kNever);
  check_bound(state_, merit);
  state_.take_bound(merit);
}

void Run::declare_infeasible() {
  check_bound(state_, -kNever);
  state_.take_bound(-kNever);
}

void Run::stop_if_due() {
  if (state_.due()) state_.check();
}

bool Run::is_out_of_time() const { return state_.is_over(); }
std::uint64_t Run::seed() const { return state_.seed(); }
std::size_t Run::workers_wanted() const { return state_.evaluation().workers_wanted(); }
std::size_t Run::evaluator_number() const { return state_.evaluation().number(); }

void Run::add_to_count(std::string_view name, double amount) {
  state_.observations().count(name, amount);
}

bool Run::wants_reading(std::string_view name) const {
  return state_.observations().wants(name, state_.spent);
}

void Run::add_reading(std::string_view name, double value) {
  state_.observations().add(name, {state_.spent, state_.seconds(), value});
}

}  // namespace bitclimb
