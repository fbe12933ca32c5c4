// Dense matrices as spreadsheets, NumPy, pandas and R write them.

#include <algorithm>

#include "find_row.hpp"
#include "reading.hpp"

namespace bitclimb::quadratic {
namespace {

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

void declare_matrix_format(Registry& registry) {
  registry.add<Matrix>("matrix", "A dense square matrix Q, for x'Qx as written.");
}

}  // namespace bitclimb::quadratic
