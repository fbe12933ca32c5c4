// Python classes as components, and C++ components as their parts.
#pragma once

#include "component/spec.hpp"
#include "values.hpp"

namespace bitclimb::python {

/// From a `_signatures.Description`.
Declaration declare_class(nb::handle description);

void bind_plugins(nb::module_& module);

}  // namespace bitclimb::python
