#include "experiment/json.hpp"

#include <cmath>

namespace bitclimb {

Json json_number(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) <= 0x1p53;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace bitclimb
