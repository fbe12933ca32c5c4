// The only components that the framework knows by name.
#pragma once

namespace bitclimb::defaults {

/// What runs when no algorithm is named.
inline constexpr const char* kAlgorithm = "auto";
/// What a local search runs under when it is given as a whole algorithm, and by which parameter.
inline constexpr const char* kDriver = "multistart";
inline constexpr const char* kDriverParameter = "local_search";
/// What repairs a start that is infeasible.
inline constexpr const char* kRepair = "greedy_repair";
/// The time for one solution when no budget is given.
inline constexpr double kSeconds = 3;

}  // namespace bitclimb::defaults
