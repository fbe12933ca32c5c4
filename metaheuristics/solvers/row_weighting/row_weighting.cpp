#include <bitclimb/plugin.hpp>
#include <bitclimb/prices.hpp>
#include <bitclimb/program_solver.hpp>
#include <cmath>

#include "scores.hpp"

namespace bitclimb::weighting {
namespace {

class RowWeighting final : public ProgramSolver {
 public:
  explicit RowWeighting(const Parameters& p) : ProgramSolver(p), core_size_(p.get<std::size_t>("core")) {}

 private:
  void solve(Incumbent& incumbent, Run& run) override {
    if (!walk_) start(incumbent);
    if (incumbent.cost() < known_cost_ && env("ADOPT", 1)) {
      // Another search has done better.
      known_cost_ = incumbent.cost();
      walk_->move_to(core_ ? core_->project(incumbent.bits()) : incumbent.bits());
    }
    while (true) {
      if (wants_core_ && incumbent.exists()) narrow_to_core(incumbent, run);
      report(incumbent, run);
      walk_->step(incumbent.cost(), run.random());
      incumbent.charge(1 + walk_->scores().take_work() / 2, run);
    }
  }

  static Bits cheapest(const BinaryProgram& program) {
    Bits x(program.size());
    for (Index bit = 0; bit < x.size(); ++bit) x.set(bit, program.costs.linear[bit] < 0);
    return x;
  }

  void start(const Incumbent& incumbent) {
    const BinaryProgram& program = incumbent.program();
    const bool exchanges = is_monotone(program) && env("EX", 1);
    wants_core_ = exchanges && core_size_ > 0 && Prices::is_wide(program, core_size_);
    walk_ = exchanges ? make_exchange_walk(program, cheapest(program)) : make_penalty_walk(program, incumbent.bits());
  }

  void narrow_to_core(Incumbent& incumbent, Run& run) {
    const BinaryProgram& program = incumbent.program();
    if (!prices_) prices_.emplace(program);
    while (prices_->improve()) incumbent.charge(program.constraints.rows.entries() / 4, run);
    std::optional<Reduction> core = Reduction::of(program.constraints, program.costs, prices_->core(core_size_), [&] {
      if (run.is_out_of_time()) throw Stop();
    });
    wants_core_ = false;
    prices_.reset();
    if (!core || core->program().size() == 0) return;
    walk_.reset();
    core_ = std::move(core);
    walk_ = make_exchange_walk(core_->program(), core_->project(incumbent.bits()));
  }

  void report(Incumbent& incumbent, Run& run) {
    const Scores& scores = walk_->scores();
    const std::size_t broken = scores.state().broken().size();
    if (broken == 0 && scores.cost() < incumbent.cost()) {
      incumbent.propose(core_ ? core_->restore(scores.bits()) : scores.bits(), scores.cost(), run);
      known_cost_ = incumbent.cost();
    } else if (!incumbent.exists() && broken <= fewest_broken_) {
      fewest_broken_ = broken;
      incumbent.propose_infeasible(scores.bits());
    }
  }

  std::size_t core_size_;
  bool wants_core_ = false;
  std::optional<Prices> prices_;
  std::optional<Reduction> core_;
  std::unique_ptr<Walk> walk_;
  double known_cost_ = HUGE_VAL;
  std::size_t fewest_broken_ = ~std::size_t{0};
};

}  // namespace
}  // namespace bitclimb::weighting

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<weighting::RowWeighting>(
      "row_weighting", "For models: flips bits, and adds weight to the rows that stay broken.",
      {integer("core", "On a cover with far more bits than rows, it keeps about this many bits for "
                       "each row, which Lagrangian prices choose; 0 for all.")
           .defaults_to(5)
           .range(0, 1000)
           .tune(2, 10)});
}
