#include "experiment/default_folder.hpp"

#include <algorithm>

#include "base/errors.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

/// Whether `whole` has each problem and each algorithm of `part`, by name.
bool includes(const Manifest& whole, const Manifest& part) {
  const auto has_all = [](const auto& ours, const auto& theirs) {
    const auto known = positions_of(ours);
    return std::ranges::all_of(theirs, [&](const auto& one) { return known.contains(one.name); });
  };
  return has_all(whole.problems, part.problems) && has_all(whole.algorithms, part.algorithms);
}

bool is_of_same_config(const fs::path& folder, const Manifest& held, const FolderRequest& request) {
  const bool grew = includes(request.manifest, held);
  const bool shrank = includes(held, request.manifest);
  // A folder of 0.1.0 does not name its config, and a config may have moved.
  if (held.source.empty() || !fs::exists(folder / held.source)) return grew || shrank;
  std::error_code ignored;
  return fs::equivalent(folder / held.source, request.source, ignored) || (grew && shrank);
}

}  // namespace

DefaultFolder choose_folder(const FolderRequest& request, Shard shard) {
  std::string name = request.source.empty() ? "experiment" : request.source.stem();
  if (shard.count > 1) name += fmt::format("-shard-{}-of-{}", shard.index, shard.count);
  DefaultFolder choice;
  std::optional<fs::path> to_redo;
  for (int k = 1;; ++k) {
    choice.path = fs::path("results") / (k == 1 ? name : fmt::format("{}-{}", name, k));
    const auto pass_over = [&](const std::string& holds, const std::string& detail = "") {
      choice.notes.push_back(
          fmt::format("{} holds {}, and is left as it is{}", choice.path.string(), holds, detail));
    };
    if (foreign_file(choice.path)) {
      pass_over("other files");
      continue;
    }
    if (!fs::exists(choice.path / kManifestFile))
      return to_redo ? DefaultFolder{*to_redo, {}} : choice;

    const Manifest held = manifest_of(choice.path);
    const std::vector<Conflict> conflicts = conflicts_in(choice.path, held, request.manifest);
    if (!is_of_same_config(choice.path, held, request)) {
      pass_over("results of another config");
    } else if (conflicts.empty()) {
      return {choice.path, {}};
    } else {
      if (request.unresolved(conflicts).empty()) to_redo = choice.path;
      const std::string advice = advise_redo(conflicts);
      const std::string way_back =
          fmt::format("\n  To use it, add --out {} and {}.", shell_quoted(choice.path), advice);
      pass_over("results of other definitions",
                ":" + describe(conflicts) + (advice.empty() ? "" : way_back));
    }
  }
}

}  // namespace bitclimb
