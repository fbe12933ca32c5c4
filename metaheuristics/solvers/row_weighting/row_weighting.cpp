#include <array>
#include <bit>
#include <bitclimb/plugin.hpp>
#include <bitclimb/prices.hpp>
#include <bitclimb/program_solver.hpp>

#include "walk.hpp"

namespace bitclimb::weighting {
namespace {

constexpr auto kTempers = std::to_array<Temper>(
    {{3, 0.001, 1.0001}, {0, 0.1, 1}, {1, 0.3, 1}, {3, 0.02, 1}, {1, 0.02, 1.0005}});
/// The shortest phases end after this many steps without progress, and this many for each bit.
const double kLeastPatience = env("WP", 5000);
const double kPatienceForABit = env("WB", 5);

/// 1, 1, 2, 1, 1, 2, 4... (Luby, Sinclair and Zuckerman, 1993), from k = 1.
std::uint64_t luby(std::uint64_t k) {
  while (!std::has_single_bit(k + 1)) k -= std::bit_floor(k) - 1;
  return (k + 1) / 2;
}

/// Works in phases, each with fresh weights and a walk of its own.
class RowWeighting final : public ProgramSolver {
 public:
  explicit RowWeighting(const Parameters& p) : ProgramSolver(p), core_size_(p.get<std::size_t>("core")) {}

 private:
  void solve(Incumbent& incumbent, Run& run) override {
    if (!scores_) {
      is_cover_ = is_cover(incumbent.program());
      wants_core_ = is_cover_ && core_size_ > 0 && Prices::is_wide(incumbent.program(), core_size_);
      scores_.emplace(incumbent.program(), incumbent.bits());
      start_phase(incumbent, run.random());
    } else if (std::exchange(known_cost_, incumbent.cost()) > incumbent.cost() && env("ADOPT", 1)) {
      // Another search has done better.
      scores_->move_to(projected(incumbent));
      start_walk(incumbent);
    }
    while (true) {
      report(incumbent, run);
      if (wants_core_ && incumbent.exists()) narrow_to_core(incumbent, run);
      if (++idle_steps_ > patience_) start_phase(incumbent, run.random());
      walk_->step(incumbent.cost(), run.random());
      incumbent.charge(1 + scores_->take_work() / 2, run);
    }
  }

  const BinaryProgram& program(const Incumbent& incumbent) const {
    return core_ ? core_->program() : incumbent.program();
  }
  Bits projected(const Incumbent& incumbent) const {
    return core_ ? core_->project(incumbent.bits()) : incumbent.bits();
  }

  void start_phase(const Incumbent& incumbent, Random& random) {
    const std::size_t size = scores_->bits().size();
    if (++phases_ > 1) {
      temper_ = random.below(kTempers.size());
      // Where solutions lie far apart, the way from one to a better may lead through neither.
      scores_->move_to(incumbent.exists() && random.chance(env("WI", 0.5)) ? projected(incumbent) : Bits(size));
      scores_->scale_weights(0);
    }
    patience_ = luby(phases_) * static_cast<std::uint64_t>(kLeastPatience + kPatienceForABit * static_cast<double>(size));
    if (is_cover_) patience_ *= static_cast<std::uint64_t>(env("WC", 8));
    start_walk(incumbent);
  }

  void start_walk(const Incumbent& incumbent) {
    walk_ = is_cover_ && phases_ % 2 == 1 ? make_exchange_walk(program(incumbent), *scores_)
                                          : make_penalty_walk(program(incumbent), *scores_, kTempers.at(temper_));
    idle_steps_ = 0;
    phase_best_ = {~std::size_t{0}, HUGE_VAL};
  }

  void narrow_to_core(Incumbent& incumbent, Run& run) {
    const BinaryProgram& whole = incumbent.program();
    if (!prices_) prices_.emplace(whole);
    while (prices_->improve()) incumbent.charge(whole.constraints.rows.entries() / 4, run);
    std::optional<Reduction> core = Reduction::of(whole.constraints, whole.costs, prices_->core(core_size_), [&] {
      if (run.is_out_of_time()) throw Stop();
    });
    wants_core_ = false;
    prices_.reset();
    if (!core || core->program().size() == 0 || !is_cover(core->program())) return;
    core_ = std::move(core);
    scores_.emplace(core_->program(), projected(incumbent));
    phases_ = 0;
    start_phase(incumbent, run.random());
  }

  void report(Incumbent& incumbent, Run& run) {
    const std::size_t broken = scores_->state().broken().size();
    const std::pair reached(broken, broken == 0 ? scores_->cost() : HUGE_VAL);
    if (reached >= phase_best_) return;
    phase_best_ = reached;
    idle_steps_ = 0;
    if (broken == 0 && scores_->cost() < incumbent.cost()) {
      incumbent.propose(core_ ? core_->restore(scores_->bits()) : scores_->bits(), scores_->cost(), run);
      known_cost_ = incumbent.cost();
    } else if (!incumbent.exists() && broken <= fewest_broken_) {
      fewest_broken_ = broken;
      incumbent.propose_infeasible(scores_->bits());
    }
  }

  std::size_t core_size_;
  bool is_cover_ = false;
  bool wants_core_ = false;
  std::optional<Prices> prices_;
  std::optional<Reduction> core_;

  std::optional<Scores> scores_;
  std::unique_ptr<Walk> walk_;
  std::uint64_t phases_ = 0;
  std::size_t temper_ = 0;
  std::uint64_t patience_ = 0;
  std::uint64_t idle_steps_ = 0;
  /// The fewest broken rows, and with none, the least cost.
  std::pair<std::size_t, double> phase_best_;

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
