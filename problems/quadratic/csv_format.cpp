// Edge lists as spreadsheets write them, with named vertices.

#include <unordered_map>

#include "edge_columns.hpp"
#include "find_row.hpp"
#include "reading.hpp"

namespace bitclimb::quadratic {
namespace {

std::optional<TableReader> find_first_edge(const Text& text) {
  return find_row(text, [](const TableReader& table) {
    return table.cells().size() == 2 || table.cells().size() == 3;
  });
}

/// Gathers the edges, and numbers the vertices in order of first mention.
class Edges {
 public:
  explicit Edges(Columns columns) : columns_(columns) {}

  void add(TableReader& row) {
    const Index from = vertex_in(row, columns_.from);
    const Index to = vertex_in(row, columns_.to);
    terms_.add(from, to,
               columns_.weight == kNoColumn ? 1 : row.number(columns_.weight, "a weight"));
  }
  bool empty() const { return terms_.pairs.empty(); }

  /// Spreadsheets and pandas write a whole number as 1 in one column and as 1.0 in another.
  void warn_of_twins(const Text& text) const {
    for (const std::string& name : terms_.names) {
      if (!name.ends_with(".0") || !vertices_.contains(name.substr(0, name.size() - 2))) continue;
      return warn(fmt::format(
          "{}: {} and {} are two vertices; if they are meant to be one, spell them alike",
          text.name(), quote(name), quote(name.substr(0, name.size() - 2))));
    }
  }

  Terms take() {
    terms_.size = vertices_.size();
    return std::move(terms_);
  }

 private:
  Index vertex_in(const TableReader& row, std::size_t column) {
    if (column >= row.cells().size() || row.cells()[column].empty()) {
      row.fail(fmt::format("expected a vertex in column {}, found nothing", column + 1));
    }
    const auto entry =
        vertices_.try_emplace(row.cells()[column], static_cast<Index>(vertices_.size()));
    if (entry.second) terms_.names.push_back(entry.first->first);
    return entry.first->second;
  }

  Columns columns_;
  Terms terms_;
  std::unordered_map<std::string, Index> vertices_;
};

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
    const Columns columns = has_header ? columns_named_by(*table).value_or(Columns{})
                                       : Columns{0, 1, first_row.size() == 3 ? 2 : kNoColumn};
    if (has_header) check_header(text, *table, columns);
    const bool skip_first = has_header || (columns.weight != kNoColumn && !table->try_number(2));
    if (!has_header) {
      warn(fmt::format(
          "{}: no header names the columns source and target; they are read in order, from line {}",
          text.name(), table->line() + (skip_first ? 1 : 0)));
    }

    Edges edges(columns);
    for (bool more = !skip_first || table->next_row(); more; more = table->next_row()) {
      if (has_header && table->cells() == first_row) continue;
      if (table->cells().size() > first_row.size()) {
        table->fail(fmt::format(
            "this row has {} cells, but the first has {}; quote any cell that holds the delimiter",
            table->cells().size(), first_row.size()));
      }
      edges.add(*table);
    }
    if (edges.empty()) table->fail("there are no edges below the header");
    edges.warn_of_twins(text);
    return finish(text, edges.take(), options.sense.value_or(Sense::max));
  }
};

}  // namespace

void declare_csv_format(Registry& registry) {
  registry.add<Csv>("csv", "A CSV or TSV edge list with named vertices.");
}

}  // namespace bitclimb::quadratic
