// A results folder names its instances and plugins by absolute paths. This finds them after a move.
#pragma once

#include <filesystem>

#include "config/wiring.hpp"

namespace bitclimb {

/// As load_document(). If the file is the config of a results folder, each path in it that no
/// longer exists is replaced by that of a file with the recorded hash, if one is found under the
/// data folder, beside the original config, or around the results folder.
Node load_movable_config(const std::filesystem::path& path, const Wiring& wiring);

}  // namespace bitclimb
