#include <fmt/format.h>

#include <bitclimb/penalties.hpp>
#include <cmath>

namespace bitclimb {
namespace {

/// Rows that are named together.
struct Sort {
  std::string name;
  std::size_t count = 0;
  double least = HUGE_VAL;
  double most = 0;

  std::string text() const {
    const std::string counted = count == 1 && name.ends_with("assignment")
                                    ? name
                                    : fmt::format("{} {}{}", count, name, count > 1 ? "s" : "");
    const std::string from = fmt::format("{:.10g}", least);
    const std::string to = fmt::format("{:.10g}", most);
    return fmt::format("{}, penalty {}{}", counted, from, from == to ? "" : " to " + to);
  }
};

bool is_product(const Penalties& penalties, Index row) {
  const auto values = penalties.program.constraints.rows[row].values;
  return values.size() == 3 && std::ranges::count(values, 1) == 2 &&
         std::ranges::count(values, -2) == 1 && penalties.roots[row].floor == 0 &&
         penalties.roots[row].ceiling == 1;
}

std::string name_of_row(const Penalties& penalties, Index row) {
  const Constraints& constraints = penalties.program.constraints;
  const auto values = constraints.rows[row].values;
  if (is_product(penalties, row)) return "product";
  if (values.size() == 2 && values[0] != values[1]) return "implication";
  switch (constraints.kinds[row]) {
    case RowKind::exactly_one:
      return "exactly-one row";
    case RowKind::at_most_one:
    case RowKind::at_least_one:
      return "at-most-one row";
    case RowKind::cardinality:
      return "cardinality row";
    default:
      return "weighted row";
  }
}

}  // namespace

Bits Penalties::own_bits(const Bits& x) const {
  return is_turned != (hub && x[*hub]) ? complement_of(x) : x;
}

Bits Penalties::form_bits(const Bits& own) const {
  Bits x = is_turned ? complement_of(own) : own;
  if (hub) x.set(*hub, false);
  return x;
}

std::size_t Penalties::count_broken(const Bits& x) const {
  const auto count = [&](const Bits& own) {
    std::size_t broken = 0;
    for (Index row = 0; row < weights.size(); ++row) {
      broken += penalty(row, program.constraints.sum(row, own)) != 0 ? 1 : 0;
    }
    return broken;
  };
  return is_symmetric ? std::min(count(x), count(complement_of(x))) : count(own_bits(x));
}

std::vector<std::string> Penalties::describe() const {
  const Constraints& constraints = program.constraints;
  std::vector<Sort> sorts;
  Bits is_named(weights.size());
  const auto add = [&](const std::string& name, Index row) -> Sort& {
    auto at = std::ranges::find(sorts, name, &Sort::name);
    if (at == sorts.end()) at = sorts.insert(at, {name});
    // As its author would have written it: before a square, or else for each offending pair.
    const bool is_squared = constraints.kinds[row] >= RowKind::knapsack && !is_product(*this, row);
    const double cost = unit * (is_squared ? weights[row] : penalty(row, roots[row].ceiling + 1));
    at->least = std::min(at->least, cost);
    at->most = std::max(at->most, cost);
    is_named.set(row, true);
    return *at;
  };
  for (const AssignmentRows& assignment : find_assignments(constraints)) {
    const std::string name =
        fmt::format("{} x {} assignment", assignment.first.size(), assignment.second.size());
    for (const Index row : assignment.first) add(name, row);
    for (const Index row : assignment.second) add(name, row);
    ++add(name, assignment.first.front()).count;
  }
  for (const IntegerBits& integer : find_integers(constraints, program.costs)) {
    const auto rows = constraints.columns[integer.bits[0]].indices;
    if (rows.size() == 1 && integer.most() > std::ssize(integer.bits) && !is_named[rows[0]]) {
      ++add("slack-bit row", rows[0]).count;
    }
  }
  for (Index row = 0; row < weights.size(); ++row) {
    if (!is_named[row]) ++add(name_of_row(*this, row), row).count;
  }
  std::vector<std::string> lines;
  lines.reserve(sorts.size());
  for (const Sort& sort : sorts) lines.push_back(sort.text());
  return lines;
}

}  // namespace bitclimb
