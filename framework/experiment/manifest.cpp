#include "experiment/manifest.hpp"

#include <algorithm>

#include "config/unparse.hpp"
#include "config/yaml.hpp"
#include "experiment/files.hpp"

namespace bitclimb {
namespace {

void define(const Spec& spec, const std::string& prefix, Manifest::Entry& entry,
            std::set<std::string>& plugins) {
  using Type = Parameter::Type;
  if (const Declaration* const declaration = spec.declaration) {
    entry.definition[prefix + "type"] = declaration->name;
    if (!declaration->built_in) {
      plugins.insert(declaration->library);
      entry.definition[prefix + "plugin (hash)"] = hash_of_file(declaration->library);
    }
  }
  for (const Node& limit : to_node(spec.budget).items) {
    entry.definition[prefix + "budget." + limit.key] = limit.text;
  }
  for (const Parameter& parameter : *spec.parameters) {
    const auto found = spec.values.find(parameter.name);
    if (found == spec.values.end() || !parameter.defines_results) continue;
    const std::string path = prefix + parameter.name;
    const Spec::Value& value = found->second.value;
    if (found->second.is_default) entry.defaults.insert(path);
    if (parameter.type == Type::file) {
      entry.definition[path + " (hash)"] = hash_of_file(std::get<std::string>(value));
    } else if (const auto* parts = std::get_if<std::vector<Spec>>(&value)) {
      for (std::size_t k = 0; k < parts->size(); ++k) {
        define((*parts)[k],
               parameter.type == Type::component ? path + "." : fmt::format("{}.{}.", path, k),
               entry, plugins);
      }
    } else {
      entry.definition[path] = to_yaml(to_node(value), 0);
    }
  }
}

Manifest::Instance describe(const Config::Instance& given, const Problem& problem,
                            const Config& config, std::set<std::string>& plugins) {
  Manifest::Instance entry;
  entry.name = given.name;
  define(given.spec, "", entry, plugins);
  for (const std::filesystem::path file : problem.dependencies()) {
    entry.definition[file.filename().string() + " (hash)"] += hash_of_file(file);
  }
  std::string defined;
  for (const auto& setting : entry.definition) defined += setting.first + setting.second + '\n';
  const auto file = entry.definition.find("file (hash)");
  entry.hash = file != entry.definition.end() ? file->second : hash_of_text(defined);

  Node node = to_node(given.spec).as_component();
  if (given.target) {
    entry.definition["target"] = node.set("target", to_node(Spec::Value(*given.target))).text;
  }
  if (given.reference) node.set("reference", to_node(Spec::Value(*given.reference)));
  entry.config = to_yaml(node, 0);
  entry.size = problem.size();
  entry.sense = problem.sense();
  entry.reference = given.reference;
  entry.target = config.budget_for(given).target;
  // The bound of one instance says nothing of a family's others.
  if (config.runs == 1 || !problem.instance_for_run(2)) entry.bound = problem.bound();
  return entry;
}

/// A parameter that a later release added, and that is left to its default, changes nothing.
bool is_new_default(const std::string& path, const Manifest::Entry& later) {
  return std::any_of(later.defaults.begin(), later.defaults.end(), [&](const std::string& root) {
    return path == root || path.starts_with(root + ".");
  });
}

void compare(const Manifest::Entry& earlier, const Manifest::Entry& later, const std::string& owner,
             bool same_version, std::vector<std::string>& conflicts) {
  auto paths = earlier.definition;
  paths.insert(later.definition.begin(), later.definition.end());
  std::vector<std::string> changes;
  for (const auto& path : paths) {
    const auto value_in = [&](const Manifest::Entry& entry) {
      const auto found = entry.definition.find(path.first);
      return found == entry.definition.end() ? "not set" : found->second;
    };
    if (value_in(earlier) == value_in(later)) continue;
    if (!same_version && !earlier.definition.contains(path.first) &&
        is_new_default(path.first, later)) {
      continue;
    }
    changes.push_back(fmt::format("{}: {} was {}, and is now {}", owner, path.first,
                                  value_in(earlier), value_in(later)));
    // All else differs between two types, and is not worth listing.
    if (path.first == "type" || path.first.ends_with(".type")) {
      return conflicts.push_back(changes.back());
    }
  }
  conflicts.insert(conflicts.end(), changes.begin(), changes.end());
}

template <class Entry>
std::map<std::string, std::size_t> positions_of(const std::vector<Entry>& entries) {
  std::map<std::string, std::size_t> positions;
  for (std::size_t k = 0; k < entries.size(); ++k) positions[entries[k].name] = k;
  return positions;
}

template <class Entry>
void unite(std::vector<Entry>& entries, const std::vector<Entry>& later) {
  const auto positions = positions_of(entries);
  for (const Entry& entry : later) {
    const auto known = positions.find(entry.name);
    (known != positions.end() ? entries[known->second] : entries.emplace_back()) = entry;
  }
}

template <class Entry>
Node by_name(const std::vector<Entry>& entries) {
  Node map = Node::map();
  for (const Entry& entry : entries) {
    map.items.push_back(parse_yaml(entry.config, entry.name));
    map.items.back().key = entry.name;
  }
  return map;
}

}  // namespace

Manifest Manifest::of(const Config& config, const std::vector<std::unique_ptr<Problem>>& loaded) {
  Manifest manifest;
  manifest.runs = config.runs;
  manifest.baseline = config.baseline;
  Node settings = Node::map();
  for (const Node& limit :
       settings.set("budget", to_node(config.budget.value_or(Budget{}))).items) {
    manifest.settings.definition["budget." + limit.key] = limit.text;
  }
  if (settings.find("budget")->items.empty()) settings.erase("budget");
  for (const auto& setting : {std::pair{"seed", config.seed},
                              std::pair{"threads", std::uint64_t{config.threads.value_or(1)}}}) {
    manifest.settings.definition[setting.first] =
        settings.set(setting.first, Node::scalar(std::to_string(setting.second))).text;
  }
  manifest.settings.config = to_yaml(settings, 0);
  for (std::size_t k = 0; k < loaded.size(); ++k) {
    manifest.problems.push_back(describe(config.problems[k], *loaded[k], config, manifest.plugins));
  }
  for (const Config::Algorithm& algorithm : config.algorithms) {
    manifest.algorithms.push_back({algorithm.name, to_yaml(to_node(algorithm.spec), 0)});
    define(algorithm.spec, "", manifest.algorithms.back(), manifest.plugins);
  }
  return manifest;
}

std::vector<std::string> Manifest::conflicts_with(const Manifest& later) const {
  std::vector<std::string> conflicts;
  const bool same_version = version == later.version;
  compare(settings, later.settings, "the settings", same_version, conflicts);
  const auto compare_all = [&](const auto& ours, const auto& theirs, const std::string& kind) {
    const auto positions = positions_of(ours);
    for (const auto& entry : theirs) {
      if (const auto known = positions.find(entry.name); known != positions.end()) {
        compare(ours[known->second], entry, kind + " " + quote(entry.name), same_version,
                conflicts);
      }
    }
  };
  compare_all(problems, later.problems, "problem");
  compare_all(algorithms, later.algorithms, "algorithm");
  return conflicts;
}

void Manifest::add(const Manifest& later) {
  if (version != later.version) {
    warn(
        fmt::format("runs of bitclimb {} are joining runs of bitclimb {}", later.version, version));
  }
  runs = std::max(runs, later.runs);
  baseline = later.baseline;
  // A library that has moved must not be listed twice.
  std::erase_if(plugins, [&](const std::filesystem::path& old) {
    return std::any_of(
        later.plugins.begin(), later.plugins.end(),
        [&](const std::filesystem::path& now) { return now.filename() == old.filename(); });
  });
  plugins.insert(later.plugins.begin(), later.plugins.end());
  unite(problems, later.problems);
  unite(algorithms, later.algorithms);
}

std::string Manifest::to_config() const {
  Node root = Node::map();
  if (!plugins.empty()) {
    root.set("plugins", to_node(std::vector<std::string>(plugins.begin(), plugins.end())));
  }
  root.set("problems", by_name(problems));
  root.set("algorithms", by_name(algorithms));
  for (const Node& setting : parse_yaml(settings.config, "settings").items) {
    root.set(setting.key, setting);
  }
  root.set("runs", Node::scalar(std::to_string(runs)));
  root.set("baseline", Node::scalar(baseline));
  return to_yaml(root) + '\n';
}

}  // namespace bitclimb
