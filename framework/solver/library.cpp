// The functions of <bitclimb/solver.hpp>.

#include <bitclimb/black_box.hpp>
#include <bitclimb/solver.hpp>

#include "config/config.hpp"
#include "config/defaults.hpp"
#include "config/yaml.hpp"
#include "solver/job.hpp"

namespace bitclimb {

Result solve(const Problem& problem, const SolveOptions& options) {
  Wiring wiring;
  for (const std::string& plugin : options.plugins) wiring.catalog().load(plugin);
  const Config::Algorithm algorithm =
      read_algorithm(options.algorithm.empty() ? defaults::kAlgorithm : options.algorithm, wiring);
  RunOptions own{.budget = options.budget,
                 .seed = options.seed,
                 .threads = options.threads,
                 .start = options.start,
                 .trace = options.trace,
                 .workers = std::max<std::size_t>(options.workers, 1)};
  if (options.keep > 1) own.keep = options.keep;
  Job solver(problem, algorithm.spec, std::move(own));
  if (!options.journal.empty()) solver.open_journal(options.journal, "");
  Execution execution = solver.run();
  if (execution.error) std::rethrow_exception(execution.error);
  return std::move(execution.result);
}

Result solve(std::size_t size, Sense sense, const std::function<double(const Bits&)>& objective,
             const SolveOptions& options) {
  return solve(*make_black_box(size, sense, std::cref(objective)), options);
}

Result solve(const Coding& coding, Sense sense,
             const std::function<double(const Decoded&)>& objective, const SolveOptions& options) {
  return solve(*make_black_box(coding, sense, std::cref(objective)), options);
}

std::unique_ptr<Problem> make_problem(const std::string& yaml,
                                      const std::vector<std::string>& plugins) {
  Wiring wiring;
  for (const std::string& plugin : plugins) wiring.catalog().load(plugin);
  return make<Problem>(wiring.read(parse_yaml(yaml, "the problem"), Problem::kKind));
}

}  // namespace bitclimb
