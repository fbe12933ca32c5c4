#include "tuning/scenario.hpp"

#include <bit>

#include "base/errors.hpp"
#include "experiment/experiment.hpp"
#include "experiment/files.hpp"
#include "os/files.hpp"
#include "run/watchdog.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

/// By default, irace tries each configuration on so many instances before it drops any.
constexpr std::uint64_t kFirstInstances = 5;

/// irace's own rule is by the number of parameters. Of a space of pipelines only a few are active
/// at once, so there it is given that number.
std::uint64_t iterations_of(const Scenario& scenario) {
  std::size_t active = scenario.is_supervised ? 1 : scenario.space.tunables.size();
  for (const Setting& setting : scenario.space.suggestions) {
    active = std::max<std::size_t>(active, setting.size() - std::ranges::count(setting, ""));
  }
  return 1 + std::bit_width(active);
}

std::string strings_of(const std::vector<std::string>& values) {
  return fmt::format("(\"{}\")", join(values, "\", \""));
}

std::string parameters_file(const Space& space) {
  std::string text = "# name \"switch\" type (domain) | condition\n";
  for (const Tunable& tunable : space.tunables) {
    const Domain& domain = tunable.domain;
    text += fmt::format("{} \"--value={}=\" ", tunable.name, tunable.path);
    text += domain.choices.empty() ? fmt::format("{}{} ({}, {})", domain.is_whole ? 'i' : 'r',
                                                 domain.is_logarithmic() ? ",log" : "",
                                                 domain.range.low, domain.range.high)
                                   : "c " + strings_of(domain.choices);
    std::vector<std::string> alternatives;
    for (const Tunable::Clauses& all : tunable.when) {
      std::vector<std::string> clauses;
      for (const Tunable::Clause& clause : all) {
        clauses.push_back(fmt::format("{} %in% c{}", space.tunables[clause.tunable].name,
                                      strings_of(clause.values)));
      }
      alternatives.push_back(join(clauses, " & "));
    }
    text += alternatives.empty() ? "\n" : " | " + join(alternatives, " | ") + '\n';
  }
  return text;
}

std::string suggestions_file(const Scenario& scenario) {
  const std::uint64_t first_race =
      scenario.experiments / iterations_of(scenario) / (kFirstInstances + 1);
  // irace takes a time to read one that grows with the square of the parameters. This is half a
  // minute's worth.
  constexpr std::size_t kReadingEffort = 4'000'000;
  const std::size_t parameters = scenario.space.tunables.size();
  const std::size_t readable = std::max<std::size_t>(1, kReadingEffort / (parameters * parameters));
  const std::vector<Setting>& all = scenario.space.suggestions;
  std::string text = join(names_of(scenario.space.tunables), " ") + '\n';
  for (const Setting& setting :
       std::span(all).first(std::min<std::size_t>({all.size(), first_race, readable}))) {
    for (std::size_t k = 0; k < setting.size(); ++k) {
      const bool is_choice = !scenario.space.tunables[k].domain.choices.empty();
      text += setting[k].empty() ? "NA " : is_choice ? '"' + setting[k] + "\" " : setting[k] + ' ';
    }
    text.back() = '\n';
  }
  return text;
}

std::string runner_script(const Scenario& scenario) {
  const std::string start =
      "#!/bin/sh\n"
      "number=$1 seed=$3 instance=$4 here=$(dirname \"$0\")\n"
      "shift 4\n"
      "# irace does not quote a path, so it is given only the instance's name.\n"
      "case $instance in */*) ;; *) instance=$here/instances/$instance ;; esac\n"
      "# irace reads standard error too, so that is kept apart.\n";
  const std::string trial = shell_quoted(scenario.program) + " tune \"$instance\" --trial";
  if (!scenario.is_supervised) {
    return start + fmt::format(
                       "{{ log=$({} \"$seed\" \"$@\" 2>&1 >&3); }} 3>&1 && exit 0\n"
                       "echo \"$log\"\n"
                       "exit 1\n",
                       trial);
  }
  // No experiment has a run, and so an instance, with a number this high.
  constexpr std::uint64_t kFirstTrialRun = 100'000'000;
  static_assert(kFirstTrialRun >= kMaxRuns);
  return start + fmt::format(
                     "key=\"[${{instance##*/}} $seed $*]\"\n"
                     "if known=$(grep -sF -m 1 -e \"$key\" \"$here/{0}\"); then\n"
                     "  cost=${{known%% *}}\n"
                     "elif log=$({1} $((seed + {2})) \"$@\" 2>&1); then\n"
                     "  cost=${{log##*[[:space:]]}}\n"
                     "  printf '%s %s\\n' \"$cost\" \"$key\" >>\"$here/{0}\"\n"
                     "else\n"
                     "  cost=Inf\n"
                     "  printf '%s\\n%s\\n\\n' \"$*\" \"$log\" >>\"$here/{3}\"\n"
                     "fi\n"
                     "echo \"$number $cost $*\" >>\"$here/{4}\"\n"
                     "echo \"$cost\"\n",
                     kResumeFile, trial, kFirstTrialRun, kFailuresFile, kTrialsFile);
}

}  // namespace

std::uint64_t Scenario::fewest_experiments() const {
  // Each iteration races one more configuration than there are iterations, on the first instances
  // and one more for each iteration.
  const std::uint64_t iterations = iterations_of(*this);
  return (iterations + 1) * iterations *
         (iterations + kFirstInstances + (iterations > kFirstInstances ? 1 : 0));
}

std::string Scenario::digest() const {
  return hash_of_text(
      fmt::format("{} {} {}{}", experiments, seed, parameters_file(space), to_json(manifest)));
}

void Scenario::write(const fs::path& folder) const {
  write_file(folder / "parameters.txt", parameters_file(space));

  std::string instances;
  Manifest one = manifest;
  one.baseline = one.algorithms.front().name;
  one.runs = 1;
  for (std::size_t p = 0; p < manifest.problems.size(); ++p) {
    one.problems = {manifest.problems[p]};
    const std::string name = fmt::format("problem-{}.yaml", p + 1);
    write_file(folder / "instances" / name, one.to_config());
    instances += name + '\n';
  }
  write_file(folder / "instances.txt", instances);

  write_file(folder / "target-runner", runner_script(*this));
  fs::permissions(folder / "target-runner",
                  fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                  fs::perm_options::add);

  std::string settings = fmt::format(
      "parameterFile = \"./parameters.txt\"\n"
      "targetRunner = \"./target-runner\"\n"
      "trainInstancesDir = \"\"\n"
      "trainInstancesFile = \"./instances.txt\"\n"
      "maxExperiments = {}\n"
      "seed = {}\n",
      experiments, 1 + seed % 2147483646);
  if (is_supervised) {
    write_file(folder / "configurations.txt", suggestions_file(*this));
    settings += fmt::format(
        "configurationsFile = \"./configurations.txt\"\nnbIterations = {0}\nminNbSurvival = {0}\n",
        iterations_of(*this));
  }
  if (jobs > 1) settings += fmt::format("parallel = {}\n", jobs);
  write_file(folder / "scenario.txt", settings);
}

double cost_of_trial(Config config, std::uint64_t seed) {
  const Experiment experiment(std::move(config));
  // A trial that hung would hold up the whole race.
  const Watchdog watchdog([](const Execution& execution) {
    fmt::print(stderr, "error: {}\n", message_of(execution.error));
    return 1;
  });
  // Run r has instance r, and a random stream that its number decides.
  const Record record = experiment.perform({0, 0, seed + 1});
  if (!record.error.empty()) throw std::runtime_error(record.error);
  constexpr double kWorseThanAnyValue = 1e18;
  const Result& result = record.result;
  if (!result.feasible()) return kWorseThanAnyValue * (1 + result.violation);
  return 0 - merit_sign(record.sense) * result.value;
}

}  // namespace bitclimb
