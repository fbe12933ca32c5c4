#include "tuning/tuning.hpp"

#include <algorithm>
#include <bit>
#include <bitclimb/text.hpp>
#include <cmath>

#include "config/document.hpp"
#include "config/unparse.hpp"
#include "config/yaml.hpp"
#include "core/errors.hpp"
#include "experiment/experiment.hpp"
#include "experiment/files.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

bool holds(const std::vector<std::string>& list, const std::string& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

std::string irace_name(std::string path) {
  std::replace(path.begin(), path.end(), '-', '_');
  return path;
}

std::string strings_of(const std::vector<std::string>& values) {
  return fmt::format("(\"{}\")", join(values, "\", \""));
}

/// Empty when there is nothing to tune.
std::string domain_of(const Parameter& parameter) {
  if (parameter.type == Parameter::Type::boolean) return "c " + strings_of({"true", "false"});
  if (parameter.choices.size() > 1) return "c " + strings_of(parameter.choices);
  const Parameter::Interval range = parameter.tuning.value_or(parameter.allowed);
  if (!std::isfinite(range.high - range.low) || range.low >= range.high) return "";
  return fmt::format("{}{} ({}, {})", parameter.type == Parameter::Type::integer ? 'i' : 'r',
                     range.low > 0 && range.high >= 50 * range.low ? ",log" : "", range.low,
                     range.high);
}

/// A component of a type that is not among those worth trying was chosen on purpose, and stays.
bool has_other_type(const Spec& spec, const Parameter& parameter) {
  const auto entry = spec.values.find(parameter.name);
  if (parameter.type != Parameter::Type::component || entry == spec.values.end()) return false;
  const Spec& part = std::get<std::vector<Spec>>(entry->second.value).front();
  return !holds(parameter.choices, part.declaration->name) || !part.values.empty();
}

template <class Visit>
void for_each_part(const Spec& spec, const std::string& prefix, Visit visit) {
  visit(spec, prefix);
  for (const Parameter& parameter : *spec.parameters) {
    const auto entry = spec.values.find(parameter.name);
    if (entry == spec.values.end() || parameter.kind.empty()) continue;
    const auto& parts = std::get<std::vector<Spec>>(entry->second.value);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const std::string item =
          parameter.type == Parameter::Type::component ? "" : fmt::format("{}.", k);
      for_each_part(parts[k], fmt::format("{}{}.{}", prefix, parameter.name, item), visit);
    }
  }
}

}  // namespace

std::vector<Tunable> tunables_of(const Spec& algorithm, const std::vector<std::string>& fixed) {
  std::vector<Tunable> tunables;
  std::vector<std::string> candidates;
  std::vector<std::string> tuned;
  for_each_part(algorithm, "", [&](const Spec& spec, const std::string& prefix) {
    for (const Parameter& parameter : *spec.parameters) {
      const std::string path = prefix + parameter.name;
      std::string domain = domain_of(parameter);
      if (domain.empty() || has_other_type(spec, parameter)) continue;
      candidates.push_back(path);
      if (holds(fixed, path)) continue;
      if (!parameter.condition.empty() && holds(tuned, prefix + parameter.condition)) {
        domain += fmt::format(" | {} %in% c{}", irace_name(prefix + parameter.condition),
                              strings_of(parameter.condition_values));
      } else if (!parameter.condition.empty()) {
        const auto other = spec.values.find(parameter.condition);
        if (other == spec.values.end() ||
            !holds(parameter.condition_values, to_node(other->second.value).text)) {
          continue;
        }
      }
      tuned.push_back(path);
      tunables.push_back({path, domain});
    }
  });
  for (const std::string& path : fixed) Node::argument("--fix", path).as_choice(candidates);
  return tunables;
}

std::uint64_t fewest_experiments(std::size_t parameters) {
  // irace's own rule, at its default settings: each iteration races one more configuration than
  // there are iterations, on five instances and one more for each iteration.
  const std::uint64_t iterations = 1 + std::bit_width(parameters);
  return (iterations + 1) * iterations * (iterations + (iterations > 5 ? 6 : 5));
}

void write_scenario(const fs::path& folder, const Manifest& manifest, const Spec& algorithm,
                    const std::vector<Tunable>& tunables, const Scenario& scenario) {
  std::string parameters = "# name \"switch\" type (domain) | condition\n";
  for (const Tunable& tunable : tunables) {
    parameters += fmt::format("{} \"--value={}=\" {}\n", irace_name(tunable.path), tunable.path,
                              tunable.domain);
  }
  write_file(folder / "parameters.txt", parameters);

  std::string instances;
  for (std::size_t p = 0; p < manifest.problems.size(); ++p) {
    Manifest one = manifest;
    one.problems = {manifest.problems[p]};
    one.algorithms = {{"tuned", to_yaml(to_node(algorithm), 0)}};
    one.baseline = "tuned";
    one.runs = 1;
    const std::string name = fmt::format("problem-{}.yaml", p + 1);
    write_file(folder / "instances" / name, one.to_config());
    instances += name + '\n';
  }
  write_file(folder / "instances.txt", instances);

  write_file(
      folder / "target-runner",
      fmt::format(
          "#!/bin/sh\n"
          "# irace reads standard error too, so that is shown only on failure.\n"
          "seed=$3 instance=$4\n"
          "shift 4\n"
          "# irace does not quote a path, so it is given only the instance's name.\n"
          "case $instance in */*) ;; *) instance=$(dirname \"$0\")/instances/$instance ;; esac\n"
          "{{ log=$({} tune \"$instance\" --trial \"$seed\" \"$@\" 2>&1 >&3); }} 3>&1 "
          "&& exit 0\n"
          "echo \"$log\"\n"
          "exit 1\n",
          shell_quoted(scenario.program)));
  fs::permissions(folder / "target-runner",
                  fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                  fs::perm_options::add);

  write_file(folder / "scenario.txt",
             fmt::format("parameterFile = \"./parameters.txt\"\n"
                         "targetRunner = \"./target-runner\"\n"
                         "trainInstancesDir = \"\"\n"
                         "trainInstancesFile = \"./instances.txt\"\n"
                         "maxExperiments = {}\n"
                         "seed = {}\n",
                         scenario.experiments, 1 + scenario.seed % 2147483646));
}

double cost_of_trial(Config config, std::uint64_t seed) {
  // Run r has instance r, and a random stream that its number decides.
  const Record record = Experiment(std::move(config)).perform({0, 0, seed + 1});
  if (!record.error.empty()) throw std::runtime_error(record.error);
  constexpr double kWorseThanAnyValue = 1e18;
  const Result& result = record.result;
  if (!result.feasible()) return kWorseThanAnyValue * (1 + result.violation);
  return 0 - merit_sign(record.sense) * result.value;
}

std::vector<std::string> read_winner(const std::string& log) {
  const Text whole = Text::load(log);
  const std::size_t heading = whole.content().rfind("# Best configurations as commandlines");
  if (heading == std::string_view::npos) {
    whole.fail(0, "it has no 'Best configurations as commandlines': give all that irace printed");
  }
  const Text rest(whole.name(), std::string(whole.content().substr(heading)));
  WordReader words(rest);
  constexpr std::string_view kSwitch = "--value=";
  std::vector<std::string> assignments;
  for (const bool found = words.next_line(); found && !words.at_line_end();) {
    const std::string_view word = words.word("a switch");
    if (word.starts_with(kSwitch)) assignments.emplace_back(word.substr(kSwitch.size()));
  }
  if (assignments.empty()) whole.fail(0, "its best configuration has no switches of bitclimb's");
  return assignments;
}

Node with_values(const Spec& algorithm, const std::vector<std::string>& assignments) {
  Node node = to_node(algorithm);
  for_each_part(algorithm, "", [&](const Spec& spec, const std::string& prefix) {
    for (const Parameter& parameter : *spec.parameters) {
      const std::string key = prefix + parameter.condition + "=";
      for (const std::string& assignment : assignments) {
        if (spec.values.contains(parameter.name) && !parameter.condition.empty() &&
            assignment.starts_with(key) &&
            !holds(parameter.condition_values, assignment.substr(key.size()))) {
          assign(node, prefix + parameter.name + "=null");
        }
      }
    }
  });
  for (const std::string& assignment : assignments) assign(node, assignment);
  return node;
}

}  // namespace bitclimb
