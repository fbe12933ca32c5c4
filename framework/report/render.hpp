#pragma once

#include <string>

#include "report/tables.hpp"

namespace bitclimb {

/// For a terminal. A wide table is split into several, one below the other.
std::string to_text(const Table& table);
std::string to_markdown(const Table& table);
/// A `table` environment that needs no package.
std::string to_latex(const Table& table);
std::string to_html(const Table& table);

}  // namespace bitclimb
