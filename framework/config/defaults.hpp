// The only components that the framework knows by name.
#pragma once

#include <string>

namespace bitclimb::defaults {

/// What runs when no algorithm is named.
inline const std::string kAlgorithm = "auto";
/// What a local search runs under when it is given as a whole algorithm, and by which parameter.
inline const std::string kDriver = "multistart";
inline const std::string kDriverParameter = "local_search";
/// The time for one solution when no budget is given.
inline constexpr double kSeconds = 3;

}  // namespace bitclimb::defaults
