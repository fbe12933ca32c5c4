#include "edge_columns.hpp"

#include <algorithm>
#include <array>
#include <bitclimb/error.hpp>

namespace bitclimb::quadratic {
namespace {

struct Ends {
  std::string_view from;
  std::string_view to;
};

/// As header_key() gives them. Of several in one header, the earliest here wins.
constexpr auto kEndNames = std::to_array<Ends>({{"source", "target"},
                                                {"from", "to"},
                                                {"src", "dst"},
                                                {"source", "destination"},
                                                {"origin", "destination"},
                                                {"src", "dest"},
                                                {"node1", "node2"},
                                                {"vertex1", "vertex2"},
                                                {"nodea", "nodeb"},
                                                {"sourceid", "targetid"},
                                                {"sourcenode", "targetnode"},
                                                {"fromnode", "tonode"},
                                                {"tail", "head"},
                                                {"u", "v"},
                                                {"i", "j"}});
constexpr auto kWeightNames =
    std::to_array<std::string_view>({"weight", "weights", "edgeweight", "w", "value", "cost"});

/// A header cell in lower case, without its punctuation or a bracketed unit.
std::string header_key(const std::string& cell) {
  std::string key;
  for (const char c : cell.substr(0, cell.find_first_of("(["))) {
    const auto code = static_cast<unsigned char>(c);
    if (std::isalnum(code) != 0 || code >= 0x80) key += static_cast<char>(std::tolower(code));
  }
  return key;
}

}  // namespace

std::optional<Columns> columns_named_by(const TableReader& table) {
  std::vector<std::string> keys;
  for (const std::string& cell : table.cells()) keys.push_back(header_key(cell));
  const auto column_of = [&](std::string_view key) {
    const auto found = std::find(keys.begin(), keys.end(), key);
    return found == keys.end() ? kNoColumn : static_cast<std::size_t>(found - keys.begin());
  };
  for (const Ends& names : kEndNames) {
    Columns columns{column_of(names.from), column_of(names.to)};
    if (columns.from == kNoColumn || columns.to == kNoColumn) continue;
    for (const std::string_view name : kWeightNames) {
      if (columns.weight == kNoColumn) columns.weight = column_of(name);
    }
    // Single letters may as well be vertices, unless the weight's column is named too.
    if (names.from.size() > 1 || columns.weight != kNoColumn) return columns;
  }
  return std::nullopt;
}

void check_header(const Text& text, const TableReader& header, Columns columns) {
  const std::vector<std::string>& cells = header.cells();
  for (std::size_t column = 0; column < cells.size(); ++column) {
    for (const std::size_t used : {columns.from, columns.to, columns.weight}) {
      if (used < column && header_key(cells[used]) == header_key(cells[column])) {
        header.fail("there are two columns named " + quote(cells[column]));
      }
    }
  }
  if (columns.weight == kNoColumn && cells.size() > 2) {
    warn(text.name() + ": no column is named weight, so every edge weighs 1");
  }
}

}  // namespace bitclimb::quadratic
