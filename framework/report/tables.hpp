// What the tables of a summary say. `render.hpp` decides how they look.
#pragma once

#include <string>
#include <vector>

#include "analysis/summary.hpp"

namespace bitclimb {

struct Table {
  struct Cell {
    std::string text{};
    /// Further figures, such as "± 0.5" or "81 µs". A narrow column has a line for each.
    std::vector<std::string> details{};
    /// How this algorithm did against the baseline: "better", "tie", "worse", or empty.
    std::string verdict{};
    bool bold = false;

    /// What goes between a detail and what is before it, on one line.
    static std::string_view joint_before(const std::string& detail) {
      return detail.starts_with("±") || detail.starts_with('(') ? " " : "; ";
    }
  };
  using Row = std::vector<Cell>;

  /// As `report --table` takes it.
  std::string name;
  std::string title;
  /// The first is the header. Each starts with its name.
  std::vector<Row> rows{};
  /// How many at the end are totals.
  std::size_t footers = 0;
  std::string note{};
  /// Follows the note, where bold type can be shown.
  std::string meaning_of_bold{};

  bool starts_footers(std::size_t row) const { return row + footers == rows.size(); }
};

/// Means and deviations, with the t-test's verdicts.
Table comparison_table(const Summary& summary);
/// That one first, and then each other table that has something to show.
std::vector<Table> all_tables(const Summary& summary);
/// Of all that there may be.
std::vector<std::string> table_names();
std::vector<std::string> table_titles();

std::string describe_friedman(const Summary& summary);

/// Every figure of every cell, at full precision.
std::string summary_csv(const Summary& summary);
std::string summary_json(const Summary& summary);

}  // namespace bitclimb
