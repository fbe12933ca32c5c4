#include <algorithm>

#include "cli/common.hpp"
#include "config/document.hpp"
#include "core/errors.hpp"
#include "experiment/experiment.hpp"
#include "experiment/results.hpp"

namespace bitclimb::cli {
namespace {

/// Drops all entries under `key` but the one that the option names, and returns its name.
std::string keep_one(Node& root, const std::string& key, const Arguments& arguments) {
  Node* const entries = root.find(key + "s");
  if (entries == nullptr || entries->items.empty()) root.fail("it has no `" + key + "s`");
  std::vector<std::string> names;
  for (const Node& entry : entries->items) names.push_back(entry.key);
  if (names.size() > 1 && !arguments.has("--" + key)) {
    throw InputError("give --{}, one of {}", key, join(names));
  }
  std::string name = arguments.node("--" + key, names.front()).as_choice(names);
  std::erase_if(entries->items, [&](const Node& entry) { return entry.key != name; });
  return name;
}

int replay(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.text("DIR");
  const Results results = Results::load(folder);
  Node root = load_config(folder / "config.yaml", arguments);
  const std::string problem = keep_one(root, "problem", arguments);
  const std::string algorithm = keep_one(root, "algorithm", arguments);
  root.erase("baseline");
  const auto runs = static_cast<double>(results.manifest().runs);
  const std::uint64_t run = arguments.node("--run", "1").as_integer({1, runs});

  Wiring wiring(arguments.text("--data"));
  load_plugins(arguments, wiring);
  const Experiment experiment(read_config(root, wiring));
  const auto conflicts = results.manifest().conflicts_with(experiment.manifest());
  if (!conflicts.empty()) {
    throw InputError("it would not be the same run:\n  {}", join(conflicts, "\n  "));
  }
  stop_runs_on_signals();
  const Record record = experiment.perform({0, 0, run});
  if (record.result.solution.size() > 0) print(to_json(record) + '\n');
  if (interrupt_status() != 0) return interrupt_status();
  if (!record.error.empty()) throw std::runtime_error(record.error);
  if (const Result* const stored = results.find(problem, algorithm, run)) {
    const bool same = stored->solution == record.result.solution &&
                      stored->value == record.result.value &&
                      stored->evaluations == record.result.evaluations;
    inform(same ? "it matches the stored run"
                : fmt::format("it differs from the stored run, whose value is {}; only runs "
                              "without a time limit, on an objective without noise, repeat exactly",
                              stored->value));
  }
  return 0;
}

}  // namespace

Command replay_command() {
  std::vector<Option> options = {{"DIR", "", "A results folder.", Option::Count::required},
                                 {"--problem", "NAME", "Needed when there are several."},
                                 {"--algorithm", "NAME", "Likewise."},
                                 {"--run", "R", "Default 1."}};
  for (Option& option : config_options()) options.push_back(std::move(option));
  return {"replay", "Repeats one run of a results folder, and prints its record.", options, replay};
}

}  // namespace bitclimb::cli
