// The components' declarations, in words.
#pragma once

#include <string>
#include <vector>

#include "loader/catalog.hpp"

namespace bitclimb {

/// Problems first, then searches, then the other kinds.
std::vector<const Declaration*> by_kind(const Catalog& catalog);

std::string reference_text(const Declaration& component);
std::string reference_markdown(const std::vector<const Declaration*>& components);
std::string reference_json(const std::vector<const Declaration*>& components);

}  // namespace bitclimb
