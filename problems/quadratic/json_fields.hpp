// The fields of a JSON object, with each number as it was written, which a tree of values loses.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace bitclimb::quadratic {

struct JsonValue {
  /// A list inside a list is written as Python writes a tuple.
  std::string_view text;
  bool is_string;
  /// Whether it is an item of the field, and not the field itself.
  bool is_item;
};

/// Calls `take` with each plain field of the object, and each item of its lists. Objects inside it
/// are passed over. Throws InputError.
void read_fields(std::string_view json,
                 const std::function<void(const std::string& key, const JsonValue& value)>& take);

}  // namespace bitclimb::quadratic
