// From checked values back to YAML that gives the same values.
#pragma once

#include "component/spec.hpp"
#include "config/node.hpp"

namespace bitclimb {

/// With every default spelled out.
Node to_node(const Spec& spec);
/// Without the defaults, but for the searches.
Node to_short_node(const Spec& spec);
/// What a config calls it.
std::string type_name_of(const Declaration& type);
Node to_node(const Spec::Value& value);
Node to_node(const Budget& budget);
/// The target of a budget that has one, with all of its digits.
Node target_node(const Budget& budget);

}  // namespace bitclimb
