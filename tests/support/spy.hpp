#pragma once

#include <bitclimb/problem.hpp>
#include <bitclimb/solution.hpp>
#include <functional>
#include <span>

namespace bitclimb::testing {

/// A problem offers this to see what a driver hands to the components in spies.cpp.
struct Spy : View {
  std::function<void(const Solution&)> on_improve = [](const Solution& /*x*/) {};
  std::function<void(std::span<const Solution>)> on_select = [](auto /*population*/) {};
};

}  // namespace bitclimb::testing
