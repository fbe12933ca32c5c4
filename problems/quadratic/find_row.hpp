// What the formats that are tables share.
#pragma once

#include <array>
#include <bitclimb/decimal.hpp>
#include <bitclimb/error.hpp>
#include <bitclimb/table.hpp>
#include <optional>

namespace bitclimb::quadratic {

/// How far down a header or the first data may be, below titles.
inline constexpr int kRowsSearched = 30;

/// What programs write where they have no number, in lower case. No label is one of these.
inline constexpr auto kMissingNumbers = std::to_array<std::string_view>(
    {"nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "inf", "-inf", "infinity", "?"});

inline Decimal number_in(TableReader& row, std::size_t column, std::string_view what,
                         const TableReader::Roles& roles) {
  if (column < row.cells().size() && row.cells()[column].find_first_of(".,") == std::string::npos) {
    if (std::optional<Decimal> plain = Decimal::parse(row.cells()[column]))
      return std::move(*plain);
  }
  return Decimal::parse(row.plain_number(column, what, roles)).value_or(0);
}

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
      continue;  // Quotes that are out of place under this delimiter may suit the next.
    }
  }
  return std::nullopt;
}

}  // namespace bitclimb::quadratic
