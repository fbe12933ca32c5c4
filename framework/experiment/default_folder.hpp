#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/results_folder.hpp"

namespace bitclimb {

struct DefaultFolder {
  std::filesystem::path path;
  /// Why each folder before it was passed over.
  std::vector<std::string> notes;
};

/// Of results/NAME, NAME-2, NAME-3 and so on, the one that holds this config's runs as it now is;
/// or else the last that a redo would make so; or else the first that is free.
DefaultFolder choose_folder(const FolderRequest& request, Shard shard);

}  // namespace bitclimb
