#include <bitclimb/toolkit/solver.hpp>
#include <set>

#include "support/penalised.hpp"
#include "support/random_model.hpp"

namespace bitclimb::testing {
namespace {

/// Between them, they suit every solver that can be a local search.
std::vector<Sample> structured_samples() {
  Random random(1);
  std::string conflicts = "min:";
  for (Index k = 1; k <= 60; ++k) conflicts += fmt::format(" -{} x{}", 10 + random.below(9), k);
  conflicts += " ;\n";
  for (Index k = 0; k < 240; ++k)
    conflicts +=
        fmt::format("+1 x{} +1 x{} <= 1 ;\n", 1 + k % 60, 1 + (k + 1 + random.below(59)) % 60);
  const std::vector<Sample> usual = samples_of_size(64);
  return {usual[0],
          usual[1],
          {"independent set", read_model(conflicts)},
          {"tour", circular_tour(8, 40).problem()},
          {"colouring", planted_colouring(30, 3, 70, 4, random).problem()}};
}

bool is_solver_for(const std::string& name, const Problem& problem) {
  bool is_solver = false;
  error_of([&] {
    is_solver = dynamic_cast<Solver*>(construct(spec_of(name), &problem).get()) != nullptr;
  });
  return is_solver;
}

}  // namespace

TEST_CASE("every solver improves the starts of every driver, or is refused by name") {
  Wiring with_spies;
  with_spies.catalog().load(BITCLIMB_SPIES);
  std::set<std::string> solvers;
  std::set<std::string> improvers;
  for (const Sample& sample : structured_samples()) {
    for (const std::string& name : names_of_kind(Metaheuristic::kKind)) {
      if (!is_solver_for(name, *sample.problem)) continue;
      solvers.insert(name);
      const std::string refusal = error_of(
          [&] { make<LocalSearch>(spec_of(name, LocalSearch::kKind), sample.problem.get()); });
      if (!refusal.empty()) {
        CHECK(mentions(refusal, name));
        continue;
      }
      const Spec alone = spec_of(name);
      const Budget one_call = make<Metaheuristic>(alone, sample.problem.get())
                                  ->budget_as_local_search({alone, sample.problem.get()});
      for (const char* driver :
           {"ils, acceptance: always", "grasp", "vns", "memetic, population: 3", "multistart"}) {
        INFO(name << " under " << driver << " on " << sample.name);
        const std::string algorithm = fmt::format(
            "{{type: {}, local_search: {{type: watched, local_search: {}}}}}", driver, name);
        RunOptions options = exactly(7 * one_call.evaluations.value_or(0) + 10'000);
        options.trace = true;
        Result result = checked(
            execute(*sample.problem,
                    with_spies.read(parse_yaml(algorithm, "test"), Metaheuristic::kKind), options));
        CHECK(result.counts["watched.missed"] == 0);
        if (result.counts["watched.improved"] > 5) improvers.insert(name);
      }
    }
  }
  std::erase_if(solvers, [&](const std::string& name) { return improvers.contains(name); });
  CHECK(solvers == std::set<std::string>{"core_guided", "meet_in_the_middle", "partition_search"});
  CHECK(improvers.size() == 13);
}

TEST_CASE("a solver that is a local search stays near its start, and forgets the last") {
  const std::string torus = "{type: random_maxcut, size: 900, graph: torus}";
  const std::string formula = "{type: random_maxsat, size: 900, clauses: 1800}";
  const std::vector<std::pair<std::string, std::string>> cases = {{"replica_annealing", torus},
                                                                  {"chain_annealing", torus},
                                                                  {"compound_annealing", torus},
                                                                  {"clause_weighting", formula},
                                                                  {"sat_improvement", formula}};
  for (const auto& own : cases) {
    INFO(own.first);
    const auto problem = problem_of(own.second);
    const Spec spec =
        spec_of(fmt::format("{{type: {}, budget: {{evaluations: 200000}}}}", own.first),
                LocalSearch::kKind);
    const auto search = make<LocalSearch>(spec, problem.get());
    inside_run(*problem, [&](Run& run) {
      Solution first = run.evaluate(run.random().bits(run.size()));
      search->improve(first, run);
      // A second good solution, far from the first, which a kick then damages.
      Solution x = run.evaluate(run_on(*problem, "annealing", exactly(300'000, 7)).solution);
      for (Index bit = 0; bit < x.size(); bit += 30) x.flip(bit);
      const Solution start = x;
      search->improve(x, run);
      CHECK(x.score() > start.score());
      CHECK(distance(x.bits(), start.bits()) < x.size() / 3);
      CHECK(distance(x.bits(), start.bits()) < distance(x.bits(), first.bits()));
    });
  }
}

TEST_CASE("an annealer makes no more moves than its budget pays for") {
  Random random(1);
  const auto problem = circular_tour(12, 40).shuffled(random).problem();
  CHECK(run_on(*problem, "tour_annealing", exactly(1000)).value <
        run_on(*problem, "tour_annealing", exactly(5)).value);
}

}  // namespace bitclimb::testing
