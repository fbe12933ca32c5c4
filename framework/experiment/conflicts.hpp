// Whether the runs of two manifests may be mixed.
#pragma once

#include <string>
#include <vector>

#include "experiment/manifest.hpp"

namespace bitclimb {

struct Conflict {
  std::string text;
  /// Empty when it is in a problem or in the settings.
  std::string algorithm;
  /// Whether it is only that another release has other code for the algorithm. Its stored runs may
  /// then stay, but no further run may join them.
  bool is_of_release = false;
};

/// Each way in which `later` defines a name differently, or runs it with other code.
std::vector<Conflict> conflicts_between(const Manifest& earlier, const Manifest& later);

/// One to a line, each on a new one and indented.
std::string describe(const std::vector<Conflict>& conflicts);

}  // namespace bitclimb
