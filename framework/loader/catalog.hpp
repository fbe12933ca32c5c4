#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/spec.hpp"

namespace bitclimb {

/// Every component that the loaded plugins declare. Declarations never move.
class Catalog {
 public:
  /// Loads the installation's plugins, and those of BITCLIMB_PLUGIN_PATH.
  Catalog();

  /// Loads a plugin, or each `.so` file of a folder, unless it is loaded already. Returns the
  /// components that it holds. Throws InputError.
  std::vector<const Declaration*> load(const std::filesystem::path& file_or_folder);

  /// Null when there is none of that name.
  const Declaration* find(std::string_view name) const;
  /// In order of name; all of them for an empty kind.
  std::vector<const Declaration*> of_kind(std::string_view kind = {}) const;

 private:
  const std::vector<const Declaration*>& load_file(const std::filesystem::path& file);

  std::map<std::string, Declaration, std::less<>> declarations_;
  std::map<std::filesystem::path, std::vector<const Declaration*>> libraries_;
};

std::vector<std::string> names_of(const std::vector<const Declaration*>& declarations);

}  // namespace bitclimb
