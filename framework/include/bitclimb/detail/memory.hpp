// For plugins that were copied from the built-in ones of 0.1.0. Others use <bitclimb/memory.hpp>.
#pragma once

#include <bitclimb/memory.hpp>

namespace bitclimb::detail {

using bitclimb::reserve_large;  // NOLINT(misc-unused-using-decls): it is for those plugins

}  // namespace bitclimb::detail
