#include "solver/start.hpp"

#include <bitclimb/constraints.hpp>
#include <bitclimb/repair.hpp>

#include "config/defaults.hpp"
#include "run/execute.hpp"

namespace bitclimb {

Bits repaired_start(const Problem& problem, PartialSolution start, const Wiring& wiring) {
  std::vector<Index> given;
  find_differences(start.is_given, Bits(problem.size()), given);
  const auto* const constraints = given.empty() ? nullptr : problem.view<Constraints>();
  if (constraints == nullptr || constraints->are_guessed ||
      constraints->hold(constraints->with_products(start.bits))) {
    return std::move(start.bits);
  }
  Node name = Node::scalar(defaults::kRepair);
  name.built_in = true;
  const Spec spec = wiring.read(name, Repair::kKind);
  const std::unique_ptr<Repair> repair = make<Repair>(spec, &problem);
  // A repair evaluates nothing, so this run only lends it a random stream.
  execute(problem, [&](Run& run) { repair->repair(start.bits, given, run); }, {});
  return std::move(start.bits);
}

}  // namespace bitclimb
