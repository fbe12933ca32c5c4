// The functions of <bitclimb/solver.hpp>.

#include <bitclimb/solver.hpp>

#include "config/config.hpp"
#include "config/defaults.hpp"
#include "config/yaml.hpp"
#include "solver/solver.hpp"

namespace bitclimb {
namespace {

class Objective final : public Problem {
 public:
  Objective(std::size_t size, Sense sense, const std::function<double(const Bits&)>& function)
      : Problem(size, sense), function_(function) {}
  double value(const Bits& x) const override { return function_(x); }

 private:
  const std::function<double(const Bits&)>& function_;
};

class CodedObjective final : public CodedProblem {
 public:
  CodedObjective(const Coding& coding, Sense sense,
                 const std::function<double(const Decoded&)>& function)
      : CodedProblem(coding, sense), function_(function) {}
  double value_of(const Decoded& variables) const override { return function_(variables); }

 private:
  const std::function<double(const Decoded&)>& function_;
};

}  // namespace

Result solve(const Problem& problem, const SolveOptions& options) {
  Wiring wiring;
  for (const std::string& plugin : options.plugins) wiring.catalog().load(plugin);
  const Config::Algorithm algorithm =
      read_algorithm(options.algorithm.empty() ? defaults::kAlgorithm : options.algorithm, wiring);
  Execution execution = Solver(problem, algorithm.spec,
                               {.budget = options.budget,
                                .seed = options.seed,
                                .threads = options.threads,
                                .start = options.start,
                                .trace = options.trace})
                            .run();
  if (execution.error) std::rethrow_exception(execution.error);
  return std::move(execution.result);
}

Result solve(std::size_t size, Sense sense, const std::function<double(const Bits&)>& objective,
             const SolveOptions& options) {
  return solve(Objective(size, sense, objective), options);
}

Result solve(const Coding& coding, Sense sense,
             const std::function<double(const Decoded&)>& objective, const SolveOptions& options) {
  return solve(CodedObjective(coding, sense, objective), options);
}

std::unique_ptr<Problem> make_problem(const std::string& yaml,
                                      const std::vector<std::string>& plugins) {
  Wiring wiring;
  for (const std::string& plugin : plugins) wiring.catalog().load(plugin);
  return make<Problem>(wiring.read(parse_yaml(yaml, "the problem"), Problem::kKind));
}

}  // namespace bitclimb
