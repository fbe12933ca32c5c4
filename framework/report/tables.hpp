// What the tables of a summary say. `render.hpp` decides how they look.
#pragma once

#include <string>
#include <vector>

#include "analysis/summary.hpp"

namespace bitclimb {

struct Table {
  struct Cell {
    std::string text{};
    /// Shown after a plus-minus sign.
    std::string spread{};
    /// '+', '~', '-', or 0 for none.
    char mark = 0;
    bool bold = false;
  };
  using Row = std::vector<Cell>;

  std::string title;
  /// The first is the header. Each starts with its name.
  std::vector<Row> rows{};
  /// How many at the end are totals.
  std::size_t footers = 0;
  std::string note{};
};

/// Means and deviations with the t-test's marks, as the paper's Table 2 has them.
Table comparison_table(const Summary& summary);
/// That one first, and then each other table that has something to show.
std::vector<Table> all_tables(const Summary& summary);

std::string describe_friedman(const Summary& summary);

/// Every figure of every cell, at full precision.
std::string summary_csv(const Summary& summary);
std::string summary_json(const Summary& summary);

}  // namespace bitclimb
