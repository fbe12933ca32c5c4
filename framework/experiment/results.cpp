#include "experiment/results.hpp"

#include <bitclimb/error.hpp>

#include "experiment/files.hpp"

namespace bitclimb {

namespace fs = std::filesystem;

Manifest manifest_of(const fs::path& folder) {
  if (!fs::exists(folder / kManifestFile)) {
    throw InputError("{}: not a results folder: it has no {}", folder.string(), kManifestFile);
  }
  return load_manifest(folder / kManifestFile);
}

Results::Results(Manifest manifest)
    : manifest_(std::move(manifest)),
      problems_(positions_of(manifest_.problems)),
      algorithms_(positions_of(manifest_.algorithms)) {}

Results Results::load(const fs::path& folder) {
  Results results(manifest_of(folder));
  results.read(folder);
  return results;
}

Results::SoundBytes Results::read(const fs::path& folder, const OnRecord& on_record) {
  const std::uint64_t runs = read_lines(folder / kRunsFile, [&](std::string_view line) {
    Record record = parse_record(line);
    if (on_record) on_record(record, line);
    if (!add(std::move(record))) throw InputError("it repeats an earlier run");
  });
  // A history is written before its run, so a crash can leave one that a later line replaces.
  const std::uint64_t history = read_lines(folder / kHistoryFile, [&](std::string_view line) {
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
    throw InputError("{} does not list {} on {}", kManifestFile, quote(record.algorithm),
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

}  // namespace bitclimb
