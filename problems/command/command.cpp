#include <unistd.h>

#include <bitclimb/plugin.hpp>
#include <bitclimb/text.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>
#include <unordered_map>

#include "child.hpp"

namespace bitclimb::command {
namespace {

namespace fs = std::filesystem;

struct Settings {
  std::string program;
  std::vector<std::string> arguments;
  std::vector<std::string> watched;
  std::string folder;
  std::optional<Coding> coding;
  double timeout = 0;
  bool cache = false;
  bool parallel = false;
};

class CommandEvaluator final : public Evaluator {
 public:
  CommandEvaluator(const Settings& settings, std::function<bool()> run_is_over)
      : settings_(settings),
        run_is_over_(std::move(run_is_over)),
        child_(settings.program, settings.arguments, settings.folder) {}

  Outcome evaluate(const Bits& x) override {
    std::string line = line_for(x) + '\n';
    if (const auto known = cache_.find(line); known != cache_.end()) return {known->second};
    const double value = ask(line);
    if (settings_.cache && cached_bytes_ < kMostCachedBytes) {
      cached_bytes_ += line.size() + 100;
      cache_.emplace(std::move(line), value);
    }
    return {value};
  }

  // A stray number that came while an answer was awaited shows only now, as one answer too many.
  void finish() override {
    const double patience = run_is_over_() ? std::min(0.02 + 2 * slowest_.value_or(0), 1.0) : 1.0;
    const std::vector<std::string> extra = child_.finish(patience);
    if (extra.empty() || !parse_number(extra.front())) return;
    child_.fail(
        "printed more numbers than it was asked for, so values may belong to other "
        "solutions; print one line for each solution, and any other text to standard error");
  }

 private:
  static constexpr std::size_t kMostCachedBytes = std::size_t{256} << 20;

  std::string line_for(const Bits& x) const {
    if (!settings_.coding) return x.to_string();
    nlohmann::ordered_json variables;
    for (const NamedValue& variable : settings_.coding->decode(x)) {
      std::visit([&](const auto& value) { variables[variable.name] = value; }, variable.value);
    }
    return variables.dump();
  }

  double ask(const std::string& line) {
    const auto asked = std::chrono::steady_clock::now();
    const auto waited = [&] {
      return std::chrono::duration<double>(std::chrono::steady_clock::now() - asked).count();
    };
    const std::optional<std::string> answer =
        child_.ask(line, [&] { return waited() > settings_.timeout || run_is_over_(); });
    if (!answer) {
      // A run may well end during an evaluation, but not during one that is far slower than the
      // rest.
      const bool usual = slowest_ && waited() < std::max(0.25, 10 * *slowest_);
      if (usual && waited() <= settings_.timeout) throw Stop();
      child_.fail(
          fmt::format("gave no answer in {:.2f} s. It may hang, or not flush its output after "
                      "each line; if it is just slow, raise `timeout` and the time limit",
                      waited()));
    }
    slowest_ = std::max(slowest_.value_or(0), waited());
    const std::optional<double> value = parse_number(*answer);
    if (!value)
      child_.fail(fmt::format("printed {}, which is not a finite number that a double can hold",
                              quote(*answer)));
    return *value;
  }

  const Settings& settings_;
  std::function<bool()> run_is_over_;
  Child child_;
  std::optional<double> slowest_;
  std::unordered_map<std::string, double> cache_;
  std::size_t cached_bytes_ = 0;
};

class Command final : public Problem {
 public:
  Command(std::size_t size, Sense sense, Settings settings)
      : Problem(size, sense), settings_(std::move(settings)) {}

  double value(const Bits& x) const override {
    return CommandEvaluator(settings_, [] { return false; }).evaluate(x).value;
  }
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override {
    return std::make_unique<CommandEvaluator>(settings_, [&run] { return run.is_out_of_time(); });
  }
  bool allows_threads() const override { return settings_.parallel; }
  Decoded decode(const Bits& x) const override {
    return settings_.coding ? settings_.coding->decode(x) : Decoded{};
  }

  std::vector<std::string> dependencies() const override {
    std::vector<std::string> files;
    for (const std::string& argument : settings_.watched) {
      const fs::path path = fs::path(settings_.folder) / argument;
      std::error_code ignored;
      if (fs::is_regular_file(path, ignored)) files.push_back(path);
    }
    return files;
  }

 private:
  Settings settings_;
};

std::string find_program(const Parameters& p, const std::string& name, const fs::path& folder) {
  const auto runs = [](const fs::path& path) {
    return access(path.c_str(), X_OK) == 0 && !fs::is_directory(path);
  };
  if (name.find('/') != std::string::npos) {
    if (runs(folder / name)) return folder / name;
    p.reject("command",
             fmt::format("{} is missing, or not executable", quote((folder / name).string())));
  }
  const char* const search_path = std::getenv("PATH");
  std::istringstream places(search_path == nullptr ? "/usr/bin:/bin" : search_path);
  for (std::string place; std::getline(places, place, ':');) {
    if (runs(folder / place / name)) return folder / place / name;
  }
  p.reject("command",
           fmt::format("there is no program {} on PATH. No shell is used: give each argument "
                       "as an item of the list, and ./NAME for a program beside the config",
                       quote(name)));
}

std::unique_ptr<Problem> make_command(const Parameters& p) {
  Settings settings;
  settings.arguments = p.get<std::vector<std::string>>("command");
  settings.watched = p.get_or("watch", settings.arguments);
  settings.folder = p.get<std::string>("folder");
  for (const std::string& name : p.get_or<std::vector<std::string>>("watch", {})) {
    if (!fs::is_regular_file(fs::path(settings.folder) / name))
      p.reject("watch", "there is no file " + quote(name));
  }
  settings.program = find_program(p, settings.arguments.front(), settings.folder);
  settings.timeout = p.get<double>("timeout");
  settings.cache = p.get<bool>("cache");
  settings.parallel = p.get<bool>("parallel");
  if (p.has("size") == p.has("variables")) p.reject("size", "give either `size` or `variables`");
  if (p.has("variables")) settings.coding = Coding::from(p, "variables");
  const std::size_t size = settings.coding ? settings.coding->size() : p.get<std::size_t>("size");
  return std::make_unique<Command>(
      size, p.get<std::string>("sense") == "min" ? Sense::min : Sense::max, std::move(settings));
}

}  // namespace
}  // namespace bitclimb::command

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<Problem>(
      "command", "Your own program: it reads a line for each solution and prints one number.",
      {texts("command", "The program and its arguments. No shell is used."),
       integer("size", "The number of bits; each line is then 0s and 1s.")
           .optional()
           .range(1, kMaxSize),
       Coding::parameter("variables", "In place of `size`; each line is then a JSON object.")
           .optional(),
       choice("sense", "Whether to minimise or maximise.", {"min", "max"}),
       boolean("cache", "Asks once for each solution. Repeats still count as evaluations.")
           .defaults_to(false),
       real("timeout", "Seconds to wait for one answer.").defaults_to(30).range(0.001).incidental(),
       texts("watch",
             "Files whose change makes stored results void. By default, each that `command` names.")
           .optional()
           .incidental(),
       boolean("parallel", "Lets each thread of a run start a copy of the program.")
           .defaults_to(false),
       folder("folder", "Where the program runs, relative to the config.").defaults_to(".")},
      command::make_command);
}
