#pragma once

#include <string>

#include "config/node.hpp"

namespace bitclimb {

inline constexpr std::size_t kMaxYamlBytes = std::size_t{4} << 20;
inline constexpr std::size_t kMaxYamlDepth = 100;
/// Counted with every alias expanded, and each 64 bytes of text as one value more.
inline constexpr std::size_t kMaxYamlValues = 500'000;

/// Reads a file through Text; "-" is standard input. Throws InputError.
Node load_yaml(const std::string& path, const std::string& encoding = "");

/// Parses text that was given in place, such as an option's value. Errors start with `name`.
Node parse_yaml(const std::string& text, const std::string& name);

/// Maps and lists below `block_depth` are written on one line.
std::string to_yaml(const Node& node, std::size_t block_depth = kMaxYamlDepth);

}  // namespace bitclimb
