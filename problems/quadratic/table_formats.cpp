// The formats that spreadsheets write: edge lists with named vertices, and dense matrices.

#include <algorithm>
#include <unordered_map>

#include "reading.hpp"

namespace bitclimb::quadratic {
namespace {

/// How far down a header or the first data may be, below titles.
constexpr int kRowsSearched = 30;
constexpr std::size_t kNoColumn = -1;

/// A reader at the first row that `fits`, under the first delimiter that gives one.
template <class Fits>
std::optional<TableReader> find_row(const Text& text, Fits fits) {
  for (const char delimiter : TableReader::kDelimiters) {
    try {
      TableReader table(text, delimiter);
      for (int row = 0; row < kRowsSearched && table.next_row(); ++row) {
        if (fits(table)) return table;
      }
    } catch (const InputError&) {
      // Quotes that are out of place under this delimiter may suit the next.
    }
  }
  return std::nullopt;
}

/// A header cell in lower case, without its punctuation or a bracketed unit.
std::string header_key(const std::string& cell) {
  std::string key;
  for (const char c : cell.substr(0, cell.find_first_of("(["))) {
    const auto code = static_cast<unsigned char>(c);
    if (std::isalnum(code) != 0 || code >= 0x80) key += static_cast<char>(std::tolower(code));
  }
  return key;
}

struct Columns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::size_t weight = kNoColumn;
};

std::optional<Columns> columns_named_by(const TableReader& table) {
  std::vector<std::string> keys;
  for (const std::string& cell : table.cells()) keys.push_back(header_key(cell));
  const auto column_of = [&](std::string_view key) {
    const auto found = std::find(keys.begin(), keys.end(), key);
    return found == keys.end() ? kNoColumn : static_cast<std::size_t>(found - keys.begin());
  };
  using Names = std::pair<std::string_view, std::string_view>;
  for (const auto& names : std::initializer_list<Names>{{"source", "target"},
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
                                                        {"i", "j"}}) {
    Columns columns{column_of(names.first), column_of(names.second)};
    if (columns.from == kNoColumn || columns.to == kNoColumn) continue;
    for (const std::string_view name : {"weight", "weights", "edgeweight", "w", "value", "cost"}) {
      if (columns.weight == kNoColumn) columns.weight = column_of(name);
    }
    // Single letters may as well be vertices, unless the weight's column is named too.
    if (names.first.size() > 1 || columns.weight != kNoColumn) return columns;
  }
  return std::nullopt;
}

class Csv final : public GraphFormat {
 public:
  Match recognise(const Text& text) const override {
    // A title may hold any words, so only a file that is named as a table may have blank
    // delimiters.
    if (const auto header = find_row(text, columns_named_by)) {
      return header->delimiter() != ' ' || header->line() == 1 ? Match::sure : Match::possible;
    }
    const std::optional<TableReader> first = find_first_edge(text);
    if (!first) return Match::no;
    const bool named = first->cells().size() == 3 && !first->try_number(0) && first->try_number(2);
    return named && first->line() == 1 && first->delimiter() != ' ' ? Match::sure : Match::possible;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    std::optional<TableReader> table = find_row(text, columns_named_by);
    const bool has_header = table.has_value();
    if (!has_header) table = find_first_edge(text);
    if (!table)
      text.fail(0,
                "expected a header such as 'source,target,weight', or rows of two or three cells");
    const std::vector<std::string> first_row = table->cells();
    Columns columns{0, 1, first_row.size() == 3 ? 2 : kNoColumn};
    if (has_header) columns = check_header(text, *table);
    const bool skip_first = has_header || (columns.weight != kNoColumn && !table->try_number(2));
    if (!has_header) {
      warn(fmt::format(
          "{}: no header names the columns source and target; they are read in order, from line {}",
          text.name(), table->line() + (skip_first ? 1 : 0)));
    }

    Terms terms;
    std::unordered_map<std::string, Index> vertices;
    const auto vertex_in = [&](std::size_t column) {
      if (column >= table->cells().size() || table->cells()[column].empty()) {
        table->fail(fmt::format("expected a vertex in column {}, found nothing", column + 1));
      }
      const auto entry =
          vertices.try_emplace(table->cells()[column], static_cast<Index>(vertices.size()));
      if (entry.second) terms.names.push_back(entry.first->first);
      return entry.first->second;
    };
    for (bool more = !skip_first || table->next_row(); more; more = table->next_row()) {
      if (has_header && table->cells() == first_row) continue;
      if (table->cells().size() > first_row.size()) {
        table->fail(fmt::format(
            "this row has {} cells, but the first has {}; quote any cell that holds the delimiter",
            table->cells().size(), first_row.size()));
      }
      const Index from = vertex_in(columns.from);
      const Index to = vertex_in(columns.to);
      terms.add(from, to,
                columns.weight == kNoColumn ? 1 : table->number(columns.weight, "a weight"));
    }
    if (terms.pairs.empty()) table->fail("there are no edges below the header");
    terms.size = vertices.size();
    for (const std::string& name : terms.names) {
      if (!name.ends_with(".0") || !vertices.contains(name.substr(0, name.size() - 2))) continue;
      warn(fmt::format(
          "{}: {} and {} are two vertices; if they are meant to be one, spell them alike",
          text.name(), quote(name), quote(name.substr(0, name.size() - 2))));
      break;
    }
    return finish(text, std::move(terms), options.sense.value_or(Sense::max));
  }

 private:
  static std::optional<TableReader> find_first_edge(const Text& text) {
    return find_row(text, [](const TableReader& table) {
      return table.cells().size() == 2 || table.cells().size() == 3;
    });
  }

  static Columns check_header(const Text& text, const TableReader& table) {
    const Columns columns = columns_named_by(table).value_or(Columns{});
    const std::vector<std::string>& cells = table.cells();
    for (std::size_t column = 0; column < cells.size(); ++column) {
      for (const std::size_t used : {columns.from, columns.to, columns.weight}) {
        if (used < column && header_key(cells[used]) == header_key(cells[column])) {
          table.fail("there are two columns named " + quote(cells[column]));
        }
      }
    }
    if (columns.weight == kNoColumn && cells.size() > 2) {
      warn(text.name() + ": no column is named weight, so every edge weighs 1");
    }
    return columns;
  }
};

class Matrix final : public QuboFormat {
 public:
  Match recognise(const Text& text) const override {
    const std::optional<TableReader> first = find_row(text, is_matrix_row);
    if (!first) return Match::no;
    std::size_t rows = 1;
    TableReader table = *first;
    while (rows <= first->cells().size() + 1 && table.next_row()) ++rows;
    return rows == first->cells().size() || rows + 1 == first->cells().size() ? Match::possible
                                                                              : Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    if (!options.sense) {
      text.fail(0,
                "a matrix does not say whether to minimise or maximise; give --minimize or "
                "--maximize (in a config, `sense`)");
    }
    TableReader table = first_row(text);
    // pandas and R put a label before each row, below a header that starts with an empty cell.
    const bool has_header = table.cells().front().empty();
    if (has_header && !table.next_row()) table.fail("there are no rows below the header");
    const std::size_t labels = has_header || !table.try_number(0) ? 1 : 0;
    if (table.cells().size() == labels) table.fail("expected a row of numbers");

    Terms terms{Terms::Meaning::product, table.cells().size() - labels};
    const std::size_t first_line = table.line();
    Index row = 0;
    do {
      if (table.cells().size() != terms.size + labels) {
        table.fail(fmt::format("this row has {} numbers, but the first has {}",
                               table.cells().size() - labels, terms.size));
      }
      if (row == terms.size) {
        table.fail(
            fmt::format("the matrix must be square, but it has {} columns and more rows; if "
                        "line {} is a header, remove it",
                        terms.size, first_line));
      }
      if (labels == 1) terms.names.push_back(table.cells().front());
      for (Index column = 0; column < terms.size; ++column) {
        const double entry = table.number(column + labels, "a number");
        if (entry != 0) terms.add(row, column, entry);
      }
      ++row;
    } while (table.next_row());
    if (row < terms.size)
      table.fail(
          fmt::format("the matrix must be square: {} rows expected, {} found", terms.size, row));
    if (labels == 1)
      check_column_order(TableReader(text, table.delimiter()), first_line, terms.names);
    return std::make_unique<Quadratic>(std::move(terms), *options.sense);
  }

 private:
  static void check_column_order(TableReader above, std::size_t first_line,
                                 const std::vector<std::string>& rows) {
    while (above.next_row() && above.line() < first_line) {
      if (above.cells().size() < rows.size()) continue;
      const auto columns = above.cells().end() - std::ssize(rows);
      if (!std::equal(rows.begin(), rows.end(), columns) &&
          std::is_permutation(rows.begin(), rows.end(), columns)) {
        above.fail("the columns are not in the order of the rows; sort both alike");
      }
    }
  }

  static bool is_matrix_row(const TableReader& table) {
    // A row with a few bad cells is no title: it must be found, so that those are reported.
    std::size_t numbers = 0;
    for (std::size_t column = 0; column < table.cells().size(); ++column) {
      numbers += table.try_number(column) ? 1 : 0;
    }
    return table.cells().size() > 1 && 2 * numbers >= table.cells().size();
  }

  static TableReader first_row(const Text& text) {
    if (std::optional<TableReader> found = find_row(text, is_matrix_row)) return *found;
    TableReader single(text, ';');
    if (!single.next_row()) text.fail(0, "it holds no numbers");
    return single;
  }
};

}  // namespace

void declare_table_formats(Registry& registry) {
  registry.add<Csv>("csv", "A CSV or TSV edge list with named vertices.");
  registry.add<Matrix>("matrix", "A dense square matrix Q, for x'Qx as written.");
}

}  // namespace bitclimb::quadratic
