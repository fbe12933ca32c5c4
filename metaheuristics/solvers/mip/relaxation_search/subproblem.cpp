#include "subproblem.hpp"

namespace bitclimb::relaxation {

std::unique_ptr<Subproblem> Subproblem::with(const std::vector<Fixing>& fixings,
                                             const Presolved& whole, Run& run) {
  std::optional<Presolve> made =
      Presolve::of(whole.program().constraints, whole.program().costs, fixings, Poll(run));
  return made ? std::make_unique<Subproblem>(std::move(made), whole, run.random()) : nullptr;
}

Subproblem::Subproblem(std::optional<Presolve> presolve, const Presolved& whole, Random& random)
    : whole_(whole),
      presolve_(std::move(presolve)),
      tree_(presolve_ ? presolve_->program() : whole.program(),
            presolve_ ? presolve_->integers() : whole.integers(), whole.cost_step(), random) {}

bool Subproblem::advance(Incumbent& incumbent, Run& run) {
  if (std::exchange(guided_by_, incumbent.cost()) > incumbent.cost()) {
    tree_.guide(presolve_ ? presolve_->project(incumbent.bits()) : incumbent.bits());
  }
  const std::optional<Bits> found = tree_.advance(incumbent.cost(), run.random());
  if (!found) return false;
  const Bits x = presolve_ ? presolve_->restore(*found) : *found;
  return incumbent.propose(x, whole_.program().costs.of(x));
}

void Subproblem::write(Guide& guide, const Tree::Root& root) const {
  const IntegerProgram& program = tree_.program();
  for (Index bit = 0; bit < program.binary.size(); ++bit) {
    const Index variable = program.variable_of(bit);
    const Index own = presolve_ ? presolve_->origin(bit) : bit;
    guide.values[own] = root.values[variable] / static_cast<double>(program.most[variable]);
    guide.reduced_costs[own] = root.reduced_costs[variable];
  }
}

}  // namespace bitclimb::relaxation
