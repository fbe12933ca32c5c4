#pragma once

#include <bitclimb/error.hpp>
#include <bitclimb/table.hpp>
#include <optional>

namespace bitclimb::quadratic {

/// How far down a header or the first data may be, below titles.
inline constexpr int kRowsSearched = 30;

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
