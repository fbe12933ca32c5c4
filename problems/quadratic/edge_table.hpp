// Where a table's edges begin, and in which columns they are.
#pragma once

#include <bitclimb/table.hpp>
#include <optional>

namespace bitclimb::quadratic {

inline constexpr std::size_t kNoColumn = -1;

struct Columns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::size_t weight = kNoColumn;
  /// 1 where each row starts with a name that the header has no cell for, as R's write.table does.
  std::size_t shift = 0;
};

/// A matrix's entries have more names for their columns than a graph's edges.
enum class Subject { graph, matrix };

/// Nothing when the reader's row is no header.
std::optional<Columns> columns_named_by(const TableReader& table, Subject subject);
bool is_name_of_weight(const std::string& cell);

/// The same for the rows below a header. `weight` is as in ReadOptions. Without it, this fails if
/// no column is named as a weight and yet one has numbers.
Columns columns_below(const TableReader& header, Subject subject, const std::string& weight);
/// Whether the column has numbers in some of the rows below the header.
bool has_numbers(const TableReader& header, std::size_t column);

/// A reader at a row that names the columns, above one that has them.
std::optional<TableReader> find_header(const Text& text, Subject subject);
/// A reader at the first row of two or three cells, under the delimiter that gives the most.
std::optional<TableReader> find_first_edge(const Text& text);

/// Fails if the header names one of its columns twice, or if it or a row above it may be an edge.
void check_header(const Text& text, const TableReader& header, Columns columns);
/// Fails if a row above the first edge is no title.
void check_titles(const Text& text, const TableReader& first);

}  // namespace bitclimb::quadratic
