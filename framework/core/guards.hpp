#pragma once

#include <bitclimb/search.hpp>
#include <memory>

#include "core/spec.hpp"

namespace bitclimb {

/// Wraps a search so that it keeps to its own budget, is named when it fails, and can stand where
/// a component of `kind` is wanted. Other components pass unchanged.
std::unique_ptr<Component> guard(std::unique_ptr<Component> made, std::string_view kind,
                                 const Spec& spec);

}  // namespace bitclimb
