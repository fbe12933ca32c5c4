// What a problem's views say of its size.
#pragma once

#include <bitclimb/problem.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace bitclimb {

struct Structure {
  /// Such as "edges" or "hard_clauses".
  std::vector<std::pair<std::string, std::size_t>> counts;
  /// The share of the pairs of bits, or of the places in its rows, that has a term.
  std::optional<double> density;
};

/// Empty for a problem with no view that the framework knows.
Structure structure_of(const Problem& problem);

}  // namespace bitclimb
