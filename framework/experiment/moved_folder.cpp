#include "experiment/moved_folder.hpp"

#include <set>

#include "config/document.hpp"
#include "experiment/files.hpp"
#include "experiment/results_folder.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

class PathFinder {
 public:
  PathFinder(const fs::path& folder, const Wiring& wiring) : manifest_(manifest_of(folder)) {
    if (!wiring.data().empty()) roots_.push_back(fs::absolute(wiring.data()));
    if (!manifest_.source.empty()) roots_.push_back((folder / manifest_.source).parent_path());
    for (fs::path around = folder; around.has_relative_path(); around = around.parent_path())
      roots_.push_back(around);
    for (const Manifest::Entry& entry : manifest_.problems) add_hashes(entry);
    for (const Manifest::Entry& entry : manifest_.algorithms) add_hashes(entry);
  }

  void update(Node& node) const {
    for (Node& item : node.items) update(item);
    std::error_code ignored;
    // The arguments of a command have no key, and are part of its definition.
    if (!node.key.empty() && node.text.starts_with('/') && !fs::exists(node.text, ignored))
      node.text = find(node.text, node.key == "folder");
  }

  /// Tries each root with each ending of the old path, the longest first.
  std::string find(const fs::path& old, bool is_folder) const {
    for (auto first = old.begin(); first != old.end();) {
      fs::path ending;
      for (auto part = ++first; part != old.end(); ++part) ending /= *part;
      for (const fs::path& root : roots_) {
        if (is_folder ? is_working_folder(root / ending) : is_recorded(root / ending))
          return fs::weakly_canonical(root / ending);
      }
    }
    return old;
  }

 private:
  void add_hashes(const Manifest::Entry& entry) {
    constexpr std::string_view kHashed = " (hash)";
    for (const auto& [key, value] : entry.definition) {
      if (!key.ends_with(kHashed)) continue;
      hashes_.insert(value);
      watched_.insert(key.substr(0, key.size() - kHashed.size()));
    }
    for (const auto& code : entry.code) hashes_.insert(code.second.hash);
  }

  bool is_recorded(const fs::path& file) const {
    std::error_code ignored;
    return fs::is_regular_file(file, ignored) && hashes_.contains(hash_of_file(file));
  }

  /// That of a `command` holds a file that it watches, or is the folder of the original config.
  bool is_working_folder(const fs::path& folder) const {
    std::error_code ignored;
    return std::ranges::any_of(watched_, [&](auto& name) { return is_recorded(folder / name); }) ||
           (!manifest_.source.empty() &&
            fs::is_regular_file(folder / fs::path(manifest_.source).filename(), ignored));
  }

  Manifest manifest_;
  std::vector<fs::path> roots_;
  std::set<std::string> hashes_;
  std::set<std::string> watched_;
};

}  // namespace

Node load_movable_config(const fs::path& path, const Wiring& wiring) {
  if (!is_results_file(path)) return load_document(path, wiring.encoding());
  Node root = load_document(path);
  const PathFinder finder(fs::canonical(path).parent_path(), wiring);
  finder.update(root);
  if (Node* const plugins = root.find("plugins")) {
    for (Node& plugin : plugins->items) {
      if (!fs::exists(plugin.as_path())) plugin.text = finder.find(plugin.text, false);
    }
  }
  return root;
}

}  // namespace bitclimb
