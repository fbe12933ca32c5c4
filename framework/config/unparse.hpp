// From checked values back to YAML that gives the same values.
#pragma once

#include "config/node.hpp"
#include "core/spec.hpp"

namespace bitclimb {

/// With every default spelled out.
Node to_node(const Spec& spec);
Node to_node(const Spec::Value& value);
Node to_node(const Budget& budget);

}  // namespace bitclimb
