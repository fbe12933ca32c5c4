// Whole-file operations on a config, before any of its components is looked at.
#pragma once

#include <string>

#include "config/node.hpp"

namespace bitclimb {

/// Reads a config together with those that it includes. Its own keys win; maps of problems,
/// algorithms and references are merged by name, and lists of plugins are joined.
Node load_document(const std::string& path, const std::string& encoding = "");
/// The same for a config that is in no file.
Node with_includes(Node own);

/// Applies `path.to.key=VALUE`. The value is YAML, and `null` removes the key. List items count
/// from 0.
void assign(Node& root, const std::string& assignment);

}  // namespace bitclimb
