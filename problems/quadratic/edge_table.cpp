#include "edge_table.hpp"

#include <algorithm>

#include "find_row.hpp"
#include "reading.hpp"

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

constexpr auto kEndNamesOfEntries = std::to_array<Ends>(
    {{"row", "col"}, {"row", "column"}, {"var1", "var2"}, {"level0", "level1"}});
constexpr auto kWeightNamesOfEntries = std::to_array<std::string_view>(
    {"q", "qij", "bias", "coefficient", "coeff", "coef", "val", "data"});

/// A header cell in lower case, without its punctuation or a bracketed unit.
std::string header_key(const std::string& cell) {
  // A file of another format may have megabytes where a cell would be.
  constexpr std::size_t kLongestName = 256;
  const std::string_view name = std::string_view(cell).substr(0, kLongestName);
  std::string key;
  for (const char c : name.substr(0, name.find_first_of("(["))) {
    const auto code = static_cast<unsigned char>(c);
    if (std::isalnum(code) != 0 || code >= 0x80) key += static_cast<char>(std::tolower(code));
  }
  return key;
}

bool has_cell(const TableReader& row, std::size_t column) {
  return column < row.cells().size() && !row.cells()[column].empty();
}

bool may_be_edge(const TableReader& row, Columns columns) {
  return has_cell(row, columns.from) && has_cell(row, columns.to) &&
         (columns.weight == kNoColumn || row.is_number(columns.weight));
}

/// Whether the next rows have one more cell, in which they count from 1.
bool are_rows_numbered(const TableReader& header) {
  TableReader below = header;
  int row = 0;
  while (row < kRowsSearched && below.next_row()) {
    if (below.cells().size() != header.cells().size() + 1 ||
        below.cells().front() != std::to_string(++row))
      return false;
  }
  return row > 1;
}

/// A comment or a title may have such words as "from" and "to", but no table below it.
bool heads_edges(const TableReader& header, Columns columns) {
  TableReader below = header;
  if (header.delimiter() != ' ') return !below.next_row() || below.cells().size() > 1;
  if (header.cells().front() == "c" || header.cells().front() == "C") return false;
  if (are_rows_numbered(header)) return true;
  const bool has_mark = header_key(header.cells().front()).empty();
  return !below.next_row() || below.cells().size() == header.cells().size() ||
         (!has_mark && below.cells().size() < header.cells().size() &&
          may_be_edge(below, columns) && std::max(columns.from, columns.to) < 2);
}

bool has_cells_of_edge(const TableReader& row) {
  return row.cells().size() == 2 || row.cells().size() == 3;
}

}  // namespace

std::optional<Columns> columns_named_by(const TableReader& table, Subject subject) {
  // As many as a spreadsheet has. A line of a large model may have a million words.
  constexpr std::size_t kMostColumns = 16'384;
  std::vector<std::string> keys(std::min(table.cells().size(), kMostColumns));
  for (std::size_t k = 0; k < keys.size(); ++k) keys[k] = header_key(table.cells()[k]);
  const auto column_of = [&](std::string_view key) {
    const auto found = std::find(keys.begin(), keys.end(), key);
    return found == keys.end() ? kNoColumn : static_cast<std::size_t>(found - keys.begin());
  };
  std::vector<Ends> ends(kEndNames.begin(), kEndNames.end());
  std::vector<std::string_view> weights(kWeightNames.begin(), kWeightNames.end());
  if (subject == Subject::matrix) {
    ends.insert(ends.end(), kEndNamesOfEntries.begin(), kEndNamesOfEntries.end());
    weights.insert(weights.end(), kWeightNamesOfEntries.begin(), kWeightNamesOfEntries.end());
  }
  for (const Ends& names : ends) {
    Columns columns{column_of(names.from), column_of(names.to)};
    if (columns.from == kNoColumn || columns.to == kNoColumn) continue;
    for (const std::string_view name : weights) {
      if (columns.weight == kNoColumn) columns.weight = column_of(name);
    }
    // Single letters may as well be vertices, unless the weight's column is named too.
    if (names.from.size() > 1 || columns.weight != kNoColumn) return columns;
  }
  return std::nullopt;
}

bool has_numbers(const TableReader& header, std::size_t column) {
  for (TableReader below = header; below.next_row();) {
    if (below.is_number(column)) return true;
  }
  return false;
}

Columns columns_below(const TableReader& header, Subject subject, const std::string& weight) {
  Columns columns = columns_named_by(header, subject).value_or(Columns{});
  columns.shift = are_rows_numbered(header) ? 1 : 0;
  const std::vector<std::string>& cells = header.cells();
  if (!weight.empty()) {
    const auto found = std::ranges::find(cells, header_key(weight), header_key);
    if (found == cells.end() && weight != kNoWeight)
      header.fail(fmt::format("--weight: no column is named {}", quote(weight)));
    const auto exact = std::ranges::find(cells, weight);
    columns.weight =
        weight == kNoWeight ? kNoColumn : (exact != cells.end() ? exact : found) - cells.begin();
    return columns;
  }
  for (std::size_t column = 0; column < cells.size() && columns.weight == kNoColumn; ++column) {
    // pandas and R leave the column of row numbers without a name.
    const bool is_other = column != columns.from && column != columns.to &&
                          !cells[column].empty() && !header.is_number(column) &&
                          header_key(cells[column]) != "id";
    if (is_other && has_numbers(header, column + columns.shift))
      header.fail(advise_on_weight(cells[column]));
  }
  return columns;
}

bool is_name_of_weight(const std::string& cell) {
  const std::string key = header_key(cell);
  return std::ranges::count(kWeightNames, key) + std::ranges::count(kWeightNamesOfEntries, key) > 0;
}

std::optional<TableReader> find_header(const Text& text, Subject subject) {
  return find_row(text, [&](const TableReader& row) {
    const std::optional<Columns> columns = columns_named_by(row, subject);
    return columns && heads_edges(row, *columns);
  });
}

std::optional<TableReader> find_first_edge(const Text& text) {
  std::optional<TableReader> best;
  int most = 0;
  for (const char delimiter : TableReader::kDelimiters) {
    std::optional<TableReader> first;
    int rows = 0;
    int fitting = 0;
    try {
      for (TableReader table(text, delimiter); rows < kRowsSearched && table.next_row(); ++rows) {
        if (has_cells_of_edge(table) && fitting++ == 0) first = table;
      }
    } catch (const InputError&) {
      rows = kRowsSearched;  // A bad quote further down is reported when the rows are read.
    }
    // Names and titles have blanks in them, so those part cells only if nothing else does.
    if (fitting > most && (delimiter != ' ' || 2 * most < rows)) {
      best = first;
      most = fitting;
    }
  }
  return best;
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
  const std::string advice =
      "start a title with '# ', or give --format edge_list if there is no header";
  for (TableReader above(text, header.delimiter());
       above.next_row() && above.line() < header.line();) {
    // A title in a spreadsheet fills a cell or two, and one in words fills any number.
    const bool is_prose = header.delimiter() == ' ' && above.cells().size() != cells.size();
    if (is_prose || !may_be_edge(above, columns)) continue;
    above.fail(fmt::format("this row may be an edge, but line {} may be a header; {}",
                           header.line(), advice));
  }
  if (columns.weight == kNoColumn && cells.size() == 3 && header.is_number(2)) {
    header.fail(
        "this row may be a header or an edge; name its third column, or give --format edge_list");
  }
}

void check_titles(const Text& text, const TableReader& first) {
  for (TableReader above(text, first.delimiter());
       above.next_row() && above.line() < first.line();) {
    const bool is_title =
        above.cells().size() == 1 || (first.delimiter() == ' ' && !above.is_number(2));
    if (is_title) continue;
    above.fail(fmt::format(
        "this row has {} cells; name the columns in a header such as 'source,target,weight', or "
        "start a title with '# '",
        above.cells().size()));
  }
}

}  // namespace bitclimb::quadratic
