/// Declares every kind of component. The parts for writing solvers are under toolkit/.
#pragma once

#include <bitclimb/breeding.hpp>
#include <bitclimb/coding.hpp>
#include <bitclimb/error.hpp>
#include <bitclimb/format.hpp>
#include <bitclimb/neighbourhood.hpp>
#include <bitclimb/problem.hpp>
#include <bitclimb/registry.hpp>
#include <bitclimb/repair.hpp>
#include <bitclimb/scanner.hpp>
#include <bitclimb/search.hpp>
#include <bitclimb/views.hpp>
#include <cstdint>

namespace bitclimb {

/// Rises whenever compiled plugins must be rebuilt.
inline constexpr std::uint32_t kAbi = 3;

/// The one symbol that a plugin exports, as `bitclimb_plugin`. `abi` stays its first member.
struct PluginDescriptor {
  std::uint32_t abi;
  void (*declare)(Registry&);
};

}  // namespace bitclimb

/// Opens the function that declares a library's components. Use it once in each library:
///
///     BITCLIMB_PLUGIN(registry) { registry.add<Sweep>("sweep", "Flips each bit that gains."); }
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a parameter's name
#define BITCLIMB_PLUGIN(registry)                                                        \
  static void bitclimb_declare(bitclimb::Registry&);                                     \
  extern "C" __attribute__((visibility("default")))                                      \
  const bitclimb::PluginDescriptor bitclimb_plugin = {bitclimb::kAbi, bitclimb_declare}; \
  static void bitclimb_declare(bitclimb::Registry& registry)
// NOLINTEND(bugprone-macro-parentheses)
