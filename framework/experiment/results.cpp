#include "experiment/results.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "core/errors.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

constexpr const char* kManifest = "manifest.json";
constexpr const char* kConfig = "config.yaml";
constexpr const char* kRuns = "runs.jsonl";
constexpr const char* kHistory = "history.jsonl";

Manifest manifest_of(const fs::path& folder) {
  if (!fs::exists(folder / kManifest)) {
    throw InputError("{}: not a results folder: it has no {}", folder.string(), kManifest);
  }
  return load_manifest(folder / kManifest);
}

/// A file of someone else's that the folder would overwrite, if there is one.
std::optional<std::string> foreign_file(const fs::path& folder) {
  if (fs::exists(folder / kManifest)) return std::nullopt;
  for (const char* name : {kConfig, kRuns, kHistory, "summary.csv", "report.html"}) {
    if (fs::is_regular_file(folder / name)) return name;
  }
  return std::nullopt;
}

void add_or_refuse(Manifest& held, const Manifest& later, const fs::path& folder) {
  const std::vector<std::string> conflicts = held.conflicts_with(later);
  if (!conflicts.empty()) {
    throw InputError(
        "{} holds results of other definitions, which are never mixed or overwritten:\n  {}\n"
        "Use another folder, or a new name for what changed.",
        folder.string(), join(conflicts, "\n  "));
  }
  held.add(later);
}

}  // namespace

Results::Results(Manifest manifest) : manifest_(std::move(manifest)) {
  for (const auto& problem : manifest_.problems) problems_.emplace(problem.name, problems_.size());
  for (const auto& entry : manifest_.algorithms)
    algorithms_.emplace(entry.name, algorithms_.size());
}

Results Results::load(const fs::path& folder) {
  Results results(manifest_of(folder));
  results.read(folder);
  return results;
}

Results::SoundBytes Results::read(const fs::path& folder) {
  const std::uint64_t runs = read_lines(folder / kRuns, [&](std::string_view line) {
    if (!add(parse_record(line))) throw InputError("it repeats an earlier run");
  });
  // A history is written before its run, so a crash can leave one that a later line replaces.
  const std::uint64_t history = read_lines(folder / kHistory, [&](std::string_view line) {
    Record record = parse_history(line);
    if (const Result* const run = find(record.problem, record.algorithm, record.run)) {
      const_cast<Result*>(run)->history = std::move(record.result.history);
    }
  });
  return {runs, history};
}

const Results::Cell& Results::cell(std::size_t problem, std::size_t algorithm) const {
  static const Cell none;
  const auto found = cells_.find({problem, algorithm});
  return found == cells_.end() ? none : found->second;
}

const Result* Results::find(const std::string& problem, const std::string& algorithm,
                            std::uint64_t run) const {
  if (!problems_.contains(problem) || !algorithms_.contains(algorithm)) return nullptr;
  const Cell& runs = cell(problems_.at(problem), algorithms_.at(algorithm));
  return runs.contains(run) ? &runs.at(run) : nullptr;
}

bool Results::add(Record record) {
  if (!problems_.contains(record.problem) || !algorithms_.contains(record.algorithm)) {
    throw InputError("{} does not list {} on {}", kManifest, quote(record.algorithm),
                     quote(record.problem));
  }
  Cell& runs = cells_[{problems_[record.problem], algorithms_[record.algorithm]}];
  const bool added = runs.emplace(record.run, std::move(record.result)).second;
  size_ += added ? 1 : 0;
  return added;
}

Results Results::restricted_to(const Manifest& part) const {
  Results kept(part);
  for (const auto& cell : cells_) {
    const std::string& problem = manifest_.problems[cell.first.first].name;
    const std::string& algorithm = manifest_.algorithms[cell.first.second].name;
    if (!kept.problems_.contains(problem) || !kept.algorithms_.contains(algorithm)) continue;
    for (const auto& run : cell.second) {
      if (run.first > part.runs) break;
      kept.add(
          {.problem = problem, .algorithm = algorithm, .run = run.first, .result = run.second});
    }
  }
  return kept;
}

ResultsFolder::ResultsFolder(const fs::path& path, const Manifest& manifest) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw InputError("{}: the folder cannot be made: {}", path.string(), error.message());
  if (const auto name = foreign_file(path)) {
    throw InputError("{}: it is not a results folder, and its {} would be overwritten",
                     path.string(), *name);
  }
  if (::flock(lock_.emplace(path / ".lock", O_RDWR | O_CREAT).get(), LOCK_EX | LOCK_NB) != 0) {
    if (errno == EWOULDBLOCK) {
      throw InputError("{}: the folder is in use: another bitclimb is writing to it",
                       path.string());
    }
    warn(path.string() + ": this file system has no locks, so keep other writers out yourself");
  }

  const bool resumes = fs::exists(path / kManifest);
  Manifest whole = resumes ? manifest_of(path) : manifest;
  if (resumes) add_or_refuse(whole, manifest, path);
  const Results::SoundBytes sound = results_.emplace(whole).read(path);
  write_file(path / kManifest, to_json(whole));
  write_file(path / kConfig, whole.to_config());
  runs_.emplace(path / kRuns, sound.runs);
  history_.emplace(path / kHistory, sound.history);
}

bool ResultsFolder::suits(const fs::path& path, const Manifest& manifest) {
  if (!fs::exists(path / kManifest)) return !foreign_file(path);
  return manifest_of(path).conflicts_with(manifest).empty();
}

void ResultsFolder::store(const std::string& record_line, const std::string& history_line) {
  Record record = parse_record(record_line);
  record.result.history = parse_history(history_line).result.history;
  history_->append(history_line);
  runs_->append(record_line);
  results_->add(std::move(record));
}

bool is_results_file(const fs::path& path) {
  const fs::path file = fs::weakly_canonical(fs::absolute(path));
  const std::string name = file.filename();
  return (name == kManifest || name == kConfig || name == kRuns || name == kHistory) &&
         fs::exists(file.parent_path() / kManifest);
}

Results merge_folders(const fs::path& out, const std::vector<fs::path>& folders) {
  Manifest whole = manifest_of(folders.front());
  for (const fs::path& folder : folders) {
    Manifest part = manifest_of(folder);
    add_or_refuse(part, whole, folder);
    whole.add(manifest_of(folder));
  }
  ResultsFolder merged(out, whole);
  for (const fs::path& folder : folders) {
    if (fs::equivalent(folder, out)) continue;
    const Results part = Results::load(folder);
    // Lines are copied as they are, so that keys which this program does not know are kept.
    read_lines(folder / kRuns, [&](std::string_view line) {
      Record record = parse_record(line);
      const Result* const held =
          merged.results().find(record.problem, record.algorithm, record.run);
      if (held != nullptr && held->solution != record.result.solution) {
        warn(fmt::format("{}: run {} of {} on {} differs from an earlier copy, which is kept",
                         folder.string(), record.run, quote(record.algorithm),
                         quote(record.problem)));
      }
      const Result* const own = part.find(record.problem, record.algorithm, record.run);
      if (held != nullptr || own == nullptr) return;
      record.result.history = own->history;
      merged.store(std::string(line), history_to_json(record));
    });
  }
  return merged.results();
}

}  // namespace bitclimb
