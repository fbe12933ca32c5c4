#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace bitclimb {

using Json = nlohmann::ordered_json;

/// A whole number is written without a decimal point, and one that is not finite as null.
Json json_number(double value);

/// On one line when `indent` is negative. Bytes that are not UTF-8 are replaced.
std::string dump(const Json& json, int indent = -1);

}  // namespace bitclimb
