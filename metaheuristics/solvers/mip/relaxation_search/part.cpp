#include "part.hpp"

namespace bitclimb::relaxation {

std::unique_ptr<Part> Part::with(std::vector<Fixing> fixings, const Incumbent& incumbent,
                                 Run& run) {
  const BinaryProgram& program = incumbent.program();
  std::optional<Reduction> made =
      Reduction::of(program.constraints, program.costs, std::move(fixings), poll_of(run));
  return made ? std::make_unique<Part>(std::move(made), incumbent, run.random()) : nullptr;
}

Part::Part(std::optional<Reduction> reduction, const Incumbent& incumbent, Random& random)
    : reduction_(std::move(reduction)),
      tree_(reduction_ ? reduction_->program() : incumbent.program(),
            reduction_ ? reduction_->integers() : incumbent.integers(), incumbent.cost_step(),
            random) {}

bool Part::advance(Incumbent& incumbent, Run& run) {
  if (std::exchange(guided_by_, incumbent.cost()) > incumbent.cost()) {
    tree_.guide(reduction_ ? reduction_->project(incumbent.bits()) : incumbent.bits());
  }
  const std::optional<Bits> found = tree_.advance(incumbent.cost(), run.random());
  if (!found) return false;
  const Bits x = reduction_ ? reduction_->restore(*found) : *found;
  return incumbent.propose(x, incumbent.program().costs.of(x), run);
}

void Part::write(Guide& guide, const Tree::Root& root) const {
  const IntegerProgram& program = tree_.program();
  for (Index bit = 0; bit < program.binary.size(); ++bit) {
    const Index variable = program.variable_of(bit);
    const Index own = reduction_ ? reduction_->origin(bit) : bit;
    guide.values[own] = root.values[variable] / static_cast<double>(program.most[variable]);
    guide.reduced_costs[own] = root.reduced_costs[variable];
  }
}

}  // namespace bitclimb::relaxation
