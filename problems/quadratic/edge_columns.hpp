// Which columns of a table hold an edge, going by the names in its header.
#pragma once

#include <bitclimb/table.hpp>
#include <optional>

namespace bitclimb::quadratic {

inline constexpr std::size_t kNoColumn = -1;

struct Columns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::size_t weight = kNoColumn;
};

/// Nothing when the reader's row is no header.
std::optional<Columns> columns_named_by(const TableReader& table);

/// Fails if the header names one of its columns twice, and warns if it has no weight.
void check_header(const Text& text, const TableReader& header, Columns columns);

}  // namespace bitclimb::quadratic
