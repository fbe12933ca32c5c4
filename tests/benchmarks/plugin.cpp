#include "benchmarks/benchmarks.hpp"
// The very source of the plugin, linked in.
#include "plugins/first_improvement.cpp"  // NOLINT(bugprone-suspicious-include)

namespace bitclimb::testing {

void benchmark_plugin() {
  const auto problem = problem_of("{type: qubo, file: orlib/bqp500.txt}");
  const Spec spec = spec_of("first_improvement", LocalSearch::kKind);
  const auto restart = [&](auto& search, std::uint64_t seed) {
    const auto loop = [&](Run& run) {
      while (true) {
        Solution x = run.evaluate(run.random().bits(run.size()));
        search.improve(x, run);
      }
    };
    checked(execute(*problem, loop, exactly(3'000'000, seed)));
  };
  const Timing timing = time_pairs(
      61, [&](auto seed) { restart(*make<LocalSearch>(spec, problem.get()), seed); },
      [&](auto seed) {
        FirstImprovement linked(Parameters(spec, problem.get()));
        restart(linked, seed);
      });
  fmt::print(
      "first_improvement as a plugin: {:.1f} ms, linked in {:.1f} ms: {:.3f} times the time\n",
      1e3 * timing.ours, 1e3 * timing.baseline, 1 / timing.speed_up);
}

}  // namespace bitclimb::testing
