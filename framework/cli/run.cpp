#include "cli/common.hpp"
#include "cli/progress_bar.hpp"
#include "experiment/ranks.hpp"
#include "report/render.hpp"
#include "report/report.hpp"

namespace bitclimb::cli {
namespace {

namespace fs = std::filesystem;

Shard shard_of(const Arguments& arguments) {
  const std::string text = arguments.text("--shard", "1/1");
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) throw InputError("--shard: expected I/N, found {}", quote(text));
  Shard shard;
  shard.count = Node::argument("--shard", text.substr(slash + 1)).as_integer({1});
  shard.index = Node::argument("--shard", text.substr(0, slash))
                    .as_integer({1, static_cast<double>(shard.count)});
  return shard;
}

/// results/NAME, or the first of NAME-2, NAME-3 and so on that holds nothing of other definitions.
fs::path default_folder(const fs::path& config, Shard shard, const Manifest& manifest) {
  std::string name = config.stem();
  if (shard.count > 1) name += fmt::format("-shard-{}-of-{}", shard.index, shard.count);
  fs::path folder = fs::path("results") / name;
  for (int k = 2; !ResultsFolder::suits(folder, manifest); ++k) {
    inform(folder.string() + " holds results of other definitions, and is left as it is");
    folder = fs::path("results") / fmt::format("{}-{}", name, k);
  }
  return folder;
}

int conclude(const Experiment& experiment, const Scheduler& scheduler, const Results& results,
             const fs::path& folder) {
  for (const std::string& record : scheduler.unstored()) print(record + '\n');
  if (!scheduler.error().empty()) {
    throw std::runtime_error(fmt::format(
        "{}\n{} finished runs are kept in {}; the same command does the rest.{}", scheduler.error(),
        results.size(), folder.string(),
        scheduler.unstored().empty() ? "" : " What is not stored there is on standard output."));
  }
  print(to_text(comparison_table(Summary(results.restricted_to(experiment.manifest())))));
  std::fflush(stdout);
  write_report(results, folder);
  inform(interrupt_status() != 0
             ? fmt::format("interrupted: {} finished runs are kept in {}; the same command does "
                           "the rest",
                           results.size(), folder.string())
             : fmt::format("{} runs are in {}; open {}", results.size(), folder.string(),
                           (folder / "report.html").string()));
  return interrupt_status();
}

int run(const Arguments& arguments) {
  std::optional<Ranks> ranks;
  if (arguments.has("--mpi")) ranks.emplace();
  std::optional<Wiring> wiring;
  const auto load = [&] {
    load_plugins(arguments, wiring.emplace(arguments.text("--data")));
    return Experiment(
        read_config(load_config(arguments.text("CONFIG"), arguments), *wiring,
                    arguments.has("--skip-missing") ? MissingFiles::skip : MissingFiles::refuse));
  };
  if (ranks && !ranks->leads()) {
    stop_runs_on_signals();
    ranks->follow(load);
    return 0;
  }

  const Shard shard = shard_of(arguments);
  const Experiment experiment = load();
  const std::size_t usual_jobs =
      ranks ? 1
            : std::max<std::size_t>(1, available_cores() / experiment.config().threads.value_or(1));
  const auto jobs =
      arguments.node("--jobs", std::to_string(usual_jobs)).as_integer({1, kMaxThreads});
  const fs::path path = arguments.has("--out") ? fs::path(arguments.text("--out"))
                                               : default_folder(arguments.text("CONFIG"), shard,
                                                                experiment.manifest());
  ResultsFolder folder(path, experiment.manifest());
  ProgressBar bar;
  Scheduler scheduler(experiment, folder, shard,
                      [&](std::size_t done, std::size_t all) { bar.show(done, all); });
  if (scheduler.present_at_start() > 0) {
    inform(fmt::format("resuming: {} runs are done, and {} are left", scheduler.present_at_start(),
                       scheduler.missing_at_start()));
  }
  if (scheduler.missing_at_start() > 0) bar.show(0, scheduler.missing_at_start());
  stop_runs_on_signals();
  if (ranks) {
    ranks->lead(experiment, scheduler, jobs);
  } else {
    scheduler.work(jobs);
  }
  bar.erase();
  return conclude(experiment, scheduler, folder.results(), path);
}

}  // namespace

Command run_command() {
  std::vector<Option> options = {
      {"CONFIG", "", "A YAML config.", Option::Count::required},
      {"--out", "DIR", "The results folder, which is resumed if it exists. Default results/NAME."},
      {"--jobs", "N", "Runs at once. Default all cores."},
      {"--skip-missing", "", "Leaves out the problems whose files are missing."},
      {"--shard", "I/N", "Does part I of N, from 1; `merge` joins the parts."},
      {"--mpi", "", "Shares the runs among the ranks of mpirun."}};
  for (Option& option : config_options()) options.push_back(std::move(option));
  return {"run", "Runs every algorithm of a config on every problem, and compares them.", options,
          run};
}

}  // namespace bitclimb::cli
