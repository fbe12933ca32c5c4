// What `bitclimb new` writes. Each folder of templates/ is a kind.
#pragma once

#include <string>
#include <vector>

#include "loader/catalog.hpp"

namespace bitclimb {

/// Such as "local-search".
std::vector<std::string> scaffold_kinds();

/// Writes the folder `name`, with a plugin of that name. Throws InputError.
void write_scaffold(const std::string& kind, const std::string& name, const Catalog& catalog);

}  // namespace bitclimb
