#include <unistd.h>

#include <bitclimb/format.hpp>
#include <bitclimb/search.hpp>
#include <fstream>

#include "cli/common.hpp"
#include "cli/maxsat_output.hpp"
#include "config/defaults.hpp"
#include "config/unparse.hpp"
#include "config/yaml.hpp"
#include "core/execute.hpp"
#include "experiment/scheduler.hpp"

namespace bitclimb::cli {
namespace {

namespace fs = std::filesystem;

enum class Output { text, json, maxsat };

Output output_of(const Arguments& arguments) {
  const std::string name = arguments.node("--output", arguments.has("--json") ? "json" : "text")
                               .as_choice({"text", "json", "maxsat"});
  if (arguments.has("--json") && name != "json")
    throw InputError("give --json or --output, not both");
  return name == "text" ? Output::text : name == "json" ? Output::json : Output::maxsat;
}

RunOptions options_of(const Arguments& arguments, const LoadedProblem& loaded, Output output) {
  RunOptions options{.threads = available_cores()};
  Budget& budget = options.budget;
  if (const std::optional<Config>& config = loaded.config) {
    budget = config->budget_for(config->problems.front());
    options.seed = config->seed;
    options.threads = config->threads.value_or(options.threads);
  }
  if (arguments.has("--time") || arguments.has("--evaluations")) {
    budget.seconds.reset();
    budget.evaluations.reset();
  }
  if (arguments.has("--time")) budget.seconds = arguments.node("--time").as_seconds();
  if (arguments.has("--evaluations")) {
    budget.evaluations = arguments.node("--evaluations").as_integer({1});
  }
  if (arguments.has("--target")) budget.target = arguments.node("--target").as_real();
  if (!budget.bounded() && !budget.target && output != Output::maxsat) {
    budget.seconds = defaults::kSeconds;
  }
  if (arguments.has("--seed")) options.seed = arguments.node("--seed").as_integer({0});
  if (arguments.has("--threads")) {
    options.threads = arguments.node("--threads").as_integer({1, kMaxThreads});
  }
  if (arguments.has("--start")) {
    options.start = read_solution(arguments.text("--start"), loaded.problem->size());
  }
  return options;
}

Config::Algorithm algorithm_of(const Arguments& arguments, const LoadedProblem& loaded,
                               Wiring& wiring) {
  if (loaded.config) {
    for (const Config::Algorithm& own : loaded.config->algorithms) {
      if (own.name == arguments.text("--algorithm")) return own;
    }
  }
  if (arguments.has("--algorithm") || !loaded.config) {
    return read_algorithm(arguments.text("--algorithm", defaults::kAlgorithm), wiring);
  }
  if (loaded.config->algorithms.size() > 1) {
    throw InputError(
        "{}: the config has several algorithms; give --algorithm, or use `bitclimb run`",
        arguments.text("FILE"));
  }
  return loaded.config->algorithms.front();
}

/// The pipeline that a planner would choose, or else the algorithm itself.
Spec pipeline_of(const Spec& algorithm, const Problem& problem, const Budget& budget) {
  const std::unique_ptr<Component> made = construct(algorithm, &problem);
  const auto* const planner = dynamic_cast<const Planner*>(made.get());
  if (planner == nullptr || algorithm.budget.bounded() || algorithm.budget.target) return algorithm;
  const std::string plan = planner->plan(problem, {budget.evaluations, budget.seconds});
  inform(fmt::format("{} chose {}", algorithm.declaration->name,
                     to_yaml(parse_yaml(plan, "the plan"), 0)));
  return algorithm.resolver->parse_plan(plan);
}

/// Before the search, so that no work is lost to a mistyped path.
void check_destination(const fs::path& path) {
  std::error_code ignored;
  const fs::path folder = fs::absolute(path).parent_path();
  if (fs::is_regular_file(path, ignored)) {
    std::ifstream file(path);
    std::string bits;
    if (std::string more;
        (file >> bits && bits.find_first_not_of("01") != std::string::npos) || file >> more) {
      throw InputError("--out: {} holds something other than a solution, and is left as it is",
                       path.string());
    }
  }
  if (fs::is_directory(path, ignored) ||
      access(fs::exists(path, ignored) ? path.c_str() : folder.c_str(), W_OK) != 0) {
    throw InputError("--out: {} cannot be written as a file", path.string());
  }
}

std::string describe_run(const Result& result) {
  return fmt::format("{}evaluations  {}\nseconds      {:.3f} (best at {:.3f})\nstop         {}\n",
                     describe_solution(result), result.evaluations, result.seconds,
                     result.history.back().seconds, name_of(result.stop));
}

int solve(const Arguments& arguments) {
  const Output output = output_of(arguments);
  if (output == Output::maxsat) MaxSatOutput::answer_unknown_on_signals();
  Wiring wiring(arguments.text("--data"));
  load_plugins(arguments, wiring);
  if (arguments.has("--out")) check_destination(arguments.text("--out"));
  const LoadedProblem loaded = load_problem(arguments, wiring);
  const Problem& problem = *loaded.problem;
  RunOptions options = options_of(arguments, loaded, output);
  const Config::Algorithm algorithm = algorithm_of(arguments, loaded, wiring);
  const Spec pipeline = pipeline_of(algorithm.spec, problem, options.budget);
  make<Metaheuristic>(pipeline, &problem);  // A misfit is bad input, not a failed run.
  if (arguments.has("--plan")) {
    print(to_yaml(to_node(pipeline)) + '\n');
    return 0;
  }

  std::optional<MaxSatOutput> protocol;
  if (output == Output::maxsat) {
    options.on_improvement = [&sink = protocol.emplace(problem)](const Improvement& step) {
      sink.improve(step);
    };
  }
  stop_runs_on_signals();
  const Execution execution = execute(problem, pipeline, options);
  const Result& result = execution.result;
  const bool failed = execution.error && interrupt_status() == 0;
  int status = interrupt_status();
  if (protocol) {
    status = protocol->finish(result);
  } else if (execution.has_solution()) {
    print(output == Output::text
              ? describe_run(result)
              : to_json({loaded.name, algorithm.name, 1, options.seed, problem.sense(), result,
                         failed ? message_of(execution.error) : ""}) +
                    '\n');
  }
  if (execution.has_solution() && !result.feasible()) warn("no feasible solution was found");
  if (execution.has_solution() && arguments.has("--out")) {
    std::fflush(stdout);
    write_file(arguments.text("--out"), result.solution.to_string() + '\n');
  }
  if (failed) throw std::runtime_error(message_of(execution.error));
  return status;
}

}  // namespace

Command solve_command() {
  return {
      "solve", "Finds a good solution to one problem.",
      with_problem_options(
          {{"--time", "T", "Such as 50ms, 2s or 10m. With no limit and no target, 3s."},
           {"--evaluations", "N", "Stops after this many."},
           {"--target", "V", "Stops at a value as good as this."},
           {"--seed", "S", "Default 1."},
           {"--threads", "N", "Default all cores."},
           {"--algorithm", "A", "A name, a YAML file or inline YAML. Default auto."},
           {"--plan", "", "Prints the pipeline as YAML, and does not run it."},
           {"--start", "BITS-OR-FILE", "A solution to start from."},
           {"--out", "FILE", "Also writes the solution there."},
           {"--output", "STYLE", "text, json, or maxsat for the MaxSAT Evaluation's protocol."}}),
      solve};
}

}  // namespace bitclimb::cli
