#include <bitclimb/plugin.hpp>
#include <bitclimb/prices.hpp>
#include <bitclimb/program_solver.hpp>

#include "regions.hpp"

namespace bitclimb::relaxation {
namespace {

double env(const char* name, double fallback) { const char* v = getenv(name); return v ? atof(v) : fallback; }

/// Reading this many entries takes about as long as another search takes to price a move.
constexpr std::uint64_t kEntriesInACandidate = 4;
/// It pays in batches of this much work, since most steps are tiny.
constexpr std::uint64_t kWorkBetweenCharges = 4096;
/// With more, an iteration is so slow that the whole relaxation would take minutes.
constexpr std::size_t kMostRowsToRelax = 50'000;
/// The work that a region gets at first, about 10 ms, and its growth with each that fails.
const double kRegionWork = env("RW", 1e7);
const double kRegionWorkGrowth = env("RG", 1.01);

/// A part of a program, with the search of it.
struct Part {
  Part(Reduction made, double cost_step, Random& random)
      : reduction(std::move(made)), tree(reduction.program(), reduction.integers(), cost_step, random) {}

  Reduction reduction;
  Tree tree;
};

class RelaxationSearch final : public ProgramSolver {
 public:
  explicit RelaxationSearch(const Parameters& p)
      : ProgramSolver(p), region_share_(p.get<double>("regions")), core_(p.get<std::size_t>("core")) {
    if (!p.problem().view<Costs>()->is_linear()) p.reject("", "it needs a linear objective");
  }

 private:
  void solve(Incumbent& incumbent, Run& run) override {
    // Soft rows may have made it quadratic.
    if (!incumbent.program().costs.is_linear()) return;
    if (!regions_) regions_.emplace(incumbent.program(), incumbent.integers());
    while (!is_finished_) {
      if (region_ || (incumbent.exists() && is_turn_of_regions(incumbent))) {
        region_work_ += search_region(incumbent, run);
      } else if (can_relax(incumbent)) {
        whole_work_ += search_whole(incumbent, run);
      } else {
        return;
      }
      if (unpaid_ < kWorkBetweenCharges) continue;
      incumbent.charge(std::exchange(unpaid_, 0) / kEntriesInACandidate, run);
    }
  }

  bool can_relax(const Incumbent& incumbent) const {
    return !has_given_up_ && incumbent.program().constraints.rows.size() <= kMostRowsToRelax;
  }

  bool is_turn_of_regions(const Incumbent& incumbent) const {
    if (!can_relax(incumbent)) return region_share_ > 0;
    // The first plunge often ends far below the best so far, so it has the larger share.
    const bool has_plunged = whole() != nullptr && whole()->plunges() > 0;
    const double share = region_share_ * (has_plunged ? 1 : env("FP", 0.3));
    return static_cast<double>(region_work_) < share * static_cast<double>(region_work_ + whole_work_);
  }

  const Tree* whole() const { return core_part_ ? &core_part_->tree : whole_ ? &*whole_ : nullptr; }

  std::uint64_t note(std::uint64_t work) {
    unpaid_ += work + 1;
    return work + 1;
  }

  static std::unique_ptr<Part> make_part(const Incumbent& incumbent, std::vector<Fixing> fixings, Run& run) {
    const BinaryProgram& program = incumbent.program();
    std::optional<Reduction> made = Reduction::of(program.constraints, program.costs, std::move(fixings), [&] {
      if (run.is_out_of_time()) throw Stop();
    });
    if (!made) return nullptr;
    return std::make_unique<Part>(std::move(*made), incumbent.cost_step(), run.random());
  }

  /// Returns whether it improved the incumbent.
  static bool advance(Tree& tree, const Reduction* reduction, Incumbent& incumbent, Run& run) {
    const std::optional<Bits> found = tree.advance(incumbent.cost(), run.random());
    if (!found) return false;
    const Bits x = reduction != nullptr ? reduction->restore(*found) : *found;
    return incumbent.propose(x, incumbent.program().costs.of(x), run);
  }

  // The whole program, or while that is wide, ever larger cores of it.

  std::uint64_t search_whole(Incumbent& incumbent, Run& run) {
    if (whole() == nullptr) return start_whole(incumbent, run);
    Tree& tree = core_part_ ? core_part_->tree : *whole_;
    const Reduction* const reduction = core_part_ ? &core_part_->reduction : nullptr;
    if (std::exchange(guided_by_, incumbent.cost()) > incumbent.cost()) {
      tree.guide(reduction != nullptr ? reduction->project(incumbent.bits()) : incumbent.bits());
    }
    const bool had_root = tree.root().has_value();
    if (advance(tree, reduction, incumbent, run)) run.count("relaxation_search.found_in_whole");
    if (!had_root && tree.root()) {
      take_guide(tree, reduction, incumbent.program().size());
      if (env("V", 0)) fmt::print(stderr, "root {} at {} size {}x{} work {}\n", tree.root()->bound, run.progress(), tree.program().height(), tree.program().size(), whole_work_);
    }
    const std::uint64_t work = note(tree.take_work());
    if (!tree.is_exhausted()) return work;
    if (core_part_) {
      core_part_.reset();
      core_ *= 3;
    } else if (tree.has_proof()) {
      is_finished_ = true;
      incumbent.declare_optimal(run);
    } else {
      has_given_up_ = true;
    }
    return work;
  }

  std::uint64_t start_whole(const Incumbent& incumbent, Run& run) {
    const BinaryProgram& program = incumbent.program();
    guided_by_ = HUGE_VAL;
    if (core_ == 0 || !Prices::is_wide(program, core_)) {
      whole_.emplace(program, incumbent.integers(), incumbent.cost_step(), run.random());
      return note(0);
    }
    if (!prices_) prices_.emplace(program);
    if (!prices_->improve()) {
      core_part_ = make_part(incumbent, prices_->core(core_), run);
      if (!core_part_) core_ *= 3;
    }
    return note(program.constraints.rows.entries());
  }

  void take_guide(const Tree& tree, const Reduction* reduction, std::size_t size) {
    const Tree::Root& root = *tree.root();
    guide_.reduced_costs = prices_ ? prices_->reduced_costs() : std::vector<double>(size);
    guide_.values.clear();
    for (const double cost : guide_.reduced_costs) guide_.values.push_back(cost < 0 ? 1 : 0);
    for (Index bit = 0; bit < tree.program().binary.size(); ++bit) {
      const Index variable = tree.program().variable_of(bit);
      const Index own = reduction != nullptr ? reduction->origin(bit) : bit;
      guide_.values[own] = root.values[variable] / static_cast<double>(tree.program().most[variable]);
      guide_.reduced_costs[own] = root.reduced_costs[variable];
    }
  }

  // Regions around the best solution.

  std::uint64_t search_region(Incumbent& incumbent, Run& run) {
    std::uint64_t work = 0;
    if (region_) {
      has_improved_ |= advance(region_->tree, &region_->reduction, incumbent, run);
      work = note(region_->tree.take_work());
    } else {
      region_ = make_part(incumbent, regions_->choose(incumbent.bits(), guide_, run.random()), run);
      if (region_) region_->tree.guide(region_->reduction.project(incumbent.bits()));
      work = note(regions_->take_work() + 4 * incumbent.program().constraints.rows.entries());
      has_improved_ = false;
      spent_in_region_ = 0;
      run.count("relaxation_search.regions");
    }
    spent_in_region_ += work;
    const bool is_exhausted = !region_ || region_->tree.is_exhausted();
    const double allowed = region_allowance_ + 16 * static_cast<double>(incumbent.program().constraints.rows.entries());
    if (!is_exhausted && static_cast<double>(spent_in_region_) < allowed) return work;
    using Outcome = Regions::Outcome;
    if (env("V", 0) > 1 && region_) fmt::print(stderr, "region {}x{} work {} plunges {} ex {} imp {} cost {} t {:.3f} ", region_->tree.program().height(), region_->tree.program().size(), spent_in_region_, region_->tree.plunges(), is_exhausted, has_improved_, incumbent.cost(), run.progress());
    // One that took a fair part of its work is as large as it should be.
    const bool was_easy = is_exhausted && static_cast<double>(spent_in_region_) < allowed / 2;
    regions_->learn(has_improved_ ? Outcome::improved : was_easy ? Outcome::exhausted : Outcome::unfinished, spent_in_region_);
    if (!has_improved_) region_allowance_ *= kRegionWorkGrowth;
    if (has_improved_) run.count("relaxation_search.found_in_regions");
    region_.reset();
    return work;
  }

  double region_share_;
  std::size_t core_;
  std::uint64_t unpaid_ = 0;
  bool is_finished_ = false;

  std::optional<Prices> prices_;
  std::unique_ptr<Part> core_part_;
  std::optional<Tree> whole_;
  double guided_by_ = HUGE_VAL;
  bool has_given_up_ = false;
  std::uint64_t whole_work_ = 0;

  std::optional<Regions> regions_;
  Regions::Guide guide_;
  std::unique_ptr<Part> region_;
  bool has_improved_ = false;
  double region_allowance_ = kRegionWork;
  std::uint64_t spent_in_region_ = 0;
  std::uint64_t region_work_ = 0;
};

}  // namespace
}  // namespace bitclimb::relaxation

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<relaxation::RelaxationSearch>(
      "relaxation_search",
      "For linear models: branch and bound on the linear relaxation, of the whole and of regions "
      "around the best solution.",
      {real("regions", "The share of the work that goes to regions.").defaults_to(0.6).range(0, 1),
       integer("core", "With far more bits than rows, it starts on about this many bits for each "
                       "row, which Lagrangian prices choose; 0 for all.")
           .defaults_to(4)
           .range(0, 1000)
           .tune(2, 10)});
}
