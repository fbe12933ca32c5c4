#include <array>
#include <bit>
#include <bitclimb/plugin.hpp>
#include <bitclimb/prices.hpp>
#include <bitclimb/program_solver.hpp>

#include "walk.hpp"

namespace bitclimb::weighting {
namespace {

constexpr auto kTempers = std::to_array<Temper>(
    {{0, 0.3, 0.01}, {1, 0.3, 0.01}, {0, 0.1, 0.01}, {1, 0.1, 1}, {3, 0.02, 1}});
/// The shortest phases end after so many steps without progress: the first number for each of the
/// first few bits, and the second for each bit.
constexpr std::uint64_t kPatienceForAFirstBit = 100;
constexpr std::uint64_t kPatienceForABit = 5;
constexpr std::size_t kFirstBits = 200;
/// A step on a cover is quick, and its weights take long to tell.
constexpr std::uint64_t kPatienceForACover = 4;
/// The share of the phases that have prices, where those give a core and where they only shift the
/// costs.
constexpr double kPricedIfWide = 0.9;
constexpr double kPricedIfEquations = 0.5;
/// A core is doubled up to this many times, since a good partition may need dear bits.
constexpr std::size_t kMostDoublings = 4;

/// The number of broken rows; and then their excess, or with none, the cost.
using Standing = std::pair<std::size_t, double>;
constexpr Standing kWorstStanding{~std::size_t{0}, 0};
/// With more broken rows, it is too far from feasible for their excess to be worth adding up.
constexpr std::size_t kFewRows = 16;

double excess_of(const RowState& state) {
  if (state.broken().size() > kFewRows) return 0;
  double total = 0;
  for (const Index row : state.broken())
    total += state.scale(row) * static_cast<double>(state.excess(row));
  return total;
}

/// 1, 1, 2, 1, 1, 2, 4... (Luby, Sinclair and Zuckerman, 1993), from k = 1.
std::uint64_t luby(std::uint64_t k) {
  while (!std::has_single_bit(k + 1)) k -= std::bit_floor(k) - 1;
  return (k + 1) / 2;
}

/// Works in phases, each with fresh weights and a walk of its own. Some are on the program as it
/// is, and some on a core of it, with prices.
class RowWeighting final : public ProgramSolver {
 public:
  explicit RowWeighting(const Parameters& p)
      : ProgramSolver(p), core_size_(p.get<std::size_t>("core")) {}

 private:
  void solve(Incumbent& incumbent, Run& run) override {
    while (true) {
      if (idle_steps_++ >= patience_) start_phase(incumbent, run);
      report(incumbent, run);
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
  bool is_wide(const Incumbent& incumbent) const {
    return core_size_ > 0 && Prices::is_wide(incumbent.program(), core_size_);
  }

  double priced_share(const Incumbent& incumbent) const {
    const Constraints& rows = incumbent.program().constraints;
    if (phases_ == 0 || !incumbent.program().costs.is_linear()) return 0;
    if (is_wide(incumbent)) return phases_ == 1 ? 1 : kPricedIfWide;
    return std::ranges::equal(rows.lower, rows.upper, std::not_equal_to()) ? 0 : kPricedIfEquations;
  }

  void start_phase(Incumbent& incumbent, Run& run) {
    Random& random = run.random();
    std::optional<Reduction> core =
        random.chance(priced_share(incumbent)) ? make_core(incumbent, run) : std::nullopt;
    const bool is_same = scores_ && !core && !core_;
    core_ = std::move(core);

    // Where solutions lie far apart, the way from one to a better may lead through neither.
    const bool covers = is_cover(program(incumbent));
    const bool resumes = phases_++ == 0 ? !covers : incumbent.exists() && random.chance(0.5);
    const Bits start = resumes ? projected(incumbent) : Bits(program(incumbent).size());
    if (is_same) {
      scores_->move_to(start);
      scores_->reset_weights();
    } else {
      scores_.reset();
      scores_ = std::make_unique<Scores>(program(incumbent), start);
    }
    const Temper temper = kTempers.at(phases_ == 1 ? 0 : random.below(kTempers.size()));
    walk_ = covers && (phases_ <= 2 || random.chance(0.5))
                ? make_exchange_walk(program(incumbent), *scores_)
                : make_penalty_walk(program(incumbent), *scores_, temper);
    // On the whole of a wide program, it wants little more than a first solution.
    patience_ = !core_ && is_wide(incumbent)
                    ? incumbent.program().constraints.rows.size()
                    : (covers ? kPatienceForACover : 1) *
                          (kPatienceForAFirstBit * std::min(start.size(), kFirstBits) +
                           kPatienceForABit * start.size());
    patience_ *= luby(phases_);
    idle_steps_ = 0;
    phase_best_ = kWorstStanding;
  }

  std::optional<Reduction> make_core(Incumbent& incumbent, Run& run) {
    const BinaryProgram& whole = incumbent.program();
    if (!prices_) prices_.emplace(whole);
    while (const std::size_t read = prices_->improve()) incumbent.charge(1 + read / 4, run);
    std::vector<Fixing> fixings;
    if (is_wide(incumbent)) {
      fixings =
          prices_->core(core_size_ << (phases_ == 1 ? 0 : run.random().below(kMostDoublings + 1)));
      for (Index bit = 0; bit < whole.size() && incumbent.exists(); ++bit) {
        if (fixings[bit] != fixing_at(incumbent.bits()[bit])) fixings[bit] = Fixing::open;
      }
    }
    std::optional<Reduction> core = Reduction::of(whole.constraints, prices_->shifted_costs(),
                                                  std::move(fixings), poll_of(run));
    return core && core->program().size() > 0 ? std::move(core) : std::nullopt;
  }

  void report(Incumbent& incumbent, Run& run) {
    const RowState& state = scores_->state();
    if (state.broken().size() > phase_best_.first) return;
    const Standing reached(state.broken().size(),
                           state.broken().empty() ? scores_->cost() : excess_of(state));
    if (reached >= phase_best_) return;
    phase_best_ = reached;
    idle_steps_ = 0;
    const auto restored = [&] { return core_ ? core_->restore(state.bits()) : state.bits(); };
    if (state.broken().empty()) {
      if (scores_->cost() < incumbent.cost()) incumbent.propose(restored(), scores_->cost(), run);
    } else if (!incumbent.exists() && reached < closest_ &&
               (state.broken().size() <= kFewRows || is_due())) {
      closest_ = reached;
      incumbent.propose_infeasible(restored());
    }
  }

  /// Whether enough has happened since the last time to be worth a copy of the bits.
  bool is_due() {
    constexpr std::size_t kBitsCopiedInAFlip = 1024;
    if (scores_->flips() - copied_at_ < scores_->bits().size() / kBitsCopiedInAFlip) return false;
    copied_at_ = scores_->flips();
    return true;
  }

  std::size_t core_size_;
  std::optional<Prices> prices_;
  std::uint64_t phases_ = 0;
  Standing closest_ = kWorstStanding;
  std::uint64_t copied_at_ = 0;

  // Of this phase.
  std::optional<Reduction> core_;
  std::unique_ptr<Scores> scores_;
  std::unique_ptr<Walk> walk_;
  std::uint64_t patience_ = 0;
  std::uint64_t idle_steps_ = 0;
  Standing phase_best_ = kWorstStanding;
};

}  // namespace
}  // namespace bitclimb::weighting

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<weighting::RowWeighting>(
      "row_weighting", "For models: flips bits, and adds weight to the rows that stay broken.",
      {integer("core",
               "On a cover with far more bits than rows, it keeps about this many bits for "
               "each row, which Lagrangian prices choose; 0 for all.")
           .defaults_to(5)
           .range(0, 1000)
           .tune(2, 10)});
}
