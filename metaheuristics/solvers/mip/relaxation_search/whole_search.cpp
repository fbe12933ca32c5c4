#include "whole_search.hpp"

namespace bitclimb::relaxation {
namespace {

/// With more, an iteration is so slow that the relaxation would take minutes.
constexpr std::size_t kMostRowsToRelax = 50'000;
constexpr std::size_t kCoreGrowth = 3;
/// A core is left after that many plunges, once half of all the work has brought nothing.
constexpr std::uint64_t kPlungesInACore = 100;
constexpr std::uint64_t kPlungesForAChance = 5;

}  // namespace

std::uint64_t WholeSearch::advance(Incumbent& incumbent, Run& run) {
  if (!subproblem_) {
    const std::uint64_t work = start(run);
    progress_at_ = work_ += work;
    return work;
  }
  Tree& tree = subproblem_->tree();
  const bool had_root = tree.root().has_value();
  const bool has_improved = subproblem_->advance(incumbent, run);
  if (const std::optional<Tree::Root>& root = tree.root(); root && !had_root) {
    take_guide(*subproblem_, *root, presolved_.program().size());
  }
  const std::uint64_t work = tree.take_work();
  work_ += work;
  if (has_improved) {
    run.count("relaxation_search.found_in_whole");
    progress_at_ = work_;
  }
  has_had_a_chance_ |= has_improved || tree.plunges() >= kPlungesForAChance;
  if (subproblem_->is_whole()) {
    has_ended_ = tree.is_exhausted();
    has_proof_ = tree.has_proof();
  } else if (tree.is_exhausted() ||
             (tree.plunges() > kPlungesInACore && work_ > 2 * progress_at_)) {
    subproblem_.reset();
    core_ *= kCoreGrowth;
  }
  return work;
}

std::uint64_t WholeSearch::start(Run& run) {
  const BinaryProgram& program = presolved_.program();
  if (program.constraints.rows.size() > kMostRowsToRelax) {
    has_ended_ = true;
  } else if (core_ == 0 || !Duals::is_wide(program, core_)) {
    subproblem_ = std::make_unique<Subproblem>(std::nullopt, presolved_, run.random());
  } else {
    if (!duals_) duals_.emplace(program);
    if (const std::size_t read = duals_->improve(); read > 0) return read;
    subproblem_ = Subproblem::with(duals_->core(core_), presolved_, run);
    if (!subproblem_) core_ *= kCoreGrowth;
    // The relaxation may take long, and the duals are nearly as good a guide.
    guide_.reduced_costs = duals_->reduced_costs();
    guide_.values.clear();
    for (const double cost : guide_.reduced_costs) guide_.values.push_back(cost < 0 ? 1 : 0);
  }
  return program.constraints.rows.entries();
}

void WholeSearch::take_guide(const Subproblem& part, const Tree::Root& root, std::size_t size) {
  guide_.values.resize(size);
  guide_.reduced_costs.resize(size);
  part.write(guide_, root);
}

}  // namespace bitclimb::relaxation
