#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bitclimb {

/// The allowed word that `found` is probably a misspelling of, ignoring case, if there is one.
std::optional<std::string> near_match(std::string_view found,
                                      const std::vector<std::string>& allowed);

}  // namespace bitclimb
