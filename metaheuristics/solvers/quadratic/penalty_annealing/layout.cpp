#include "layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bitclimb::easing {

Layout::Layout(const Penalties& penalties) : penalties_(penalties) {
  const std::size_t size = penalties.program.size();
  Bits is_placed(size);
  if (penalties.hub) is_placed.flip(*penalties.hub);
  find_slacks(is_placed);
  const Bits is_group = find_groups(is_placed);
  for (Index bit = 0; bit < size; ++bit) {
    if (!is_placed[bit]) origins_.push_back(bit);
  }
  std::vector<Index> places(size, kNothing);
  for (Index option = 0; option < origins_.size(); ++option) {
    const Index bit = origins_[option];
    costs.linear.push_back(bit == kNothing ? 0 : penalties.program.costs.linear[bit]);
    if (bit != kNothing) places[bit] = option;
  }
  write_rows(is_group, places);
  write_pairs(places);
}

void Layout::find_slacks(Bits& is_placed) {
  const BinaryProgram& program = penalties_.program;
  const Constraints& constraints = program.constraints;
  std::vector<IntegerBits> integers = find_integers(constraints, program.costs);
  std::ranges::stable_sort(integers, std::greater(), &IntegerBits::most);
  Bits has_slack(constraints.rows.size());
  for (IntegerBits& integer : integers) {
    const Sparse<std::int64_t>::Line column = constraints.columns[integer.bits[0]];
    const Index row = column.indices[0];
    const std::int64_t sign = column.values[0];
    // A row that chooses one serves better as a group.
    if (column.size() > 1 || std::abs(sign) != 1 || has_slack[row] ||
        constraints.kinds[row] < RowKind::cardinality) {
      continue;
    }
    has_slack.flip(row);
    is_placed.flip(integer.bits);
    const bool costs_more_above =
        program.costs.linear[integer.bits[0]] * static_cast<double>(sign) > 0;
    const Penalties::Root root = penalties_.roots[row];
    slacks_.push_back(
        {std::move(integer), row, sign, costs_more_above ? root.floor : root.ceiling});
  }
}

Bits Layout::find_groups(Bits& is_placed) {
  const Constraints& constraints = penalties_.program.constraints;
  std::vector<Index> choices;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    const auto values = constraints.rows[row].values;
    if (penalties_.roots[row].ceiling == 1 && std::ranges::count(values, 1) == std::ssize(values))
      choices.push_back(row);
  }
  // Equations first, then the surest, and then those that leave the fewest rows to weigh.
  std::ranges::stable_sort(choices, std::greater(), [&](Index row) {
    return std::tuple(penalties_.roots[row].floor, penalties_.weights[row],
                      constraints.rows[row].size());
  });
  Bits is_group(constraints.rows.size());
  for (const Index row : choices) {
    const auto bits = constraints.rows[row].indices;
    if (std::ranges::any_of(bits, [&](Index bit) { return is_placed[bit]; })) continue;
    is_group.flip(row);
    is_placed.flip(bits);
    if (penalties_.roots[row].floor == 0) origins_.push_back(kNothing);
    origins_.insert(origins_.end(), bits.begin(), bits.end());
    group_starts.push_back(static_cast<Index>(origins_.size()));
  }
  return is_group;
}

void Layout::write_rows(const Bits& is_group, std::span<const Index> places) {
  const BinaryProgram& program = penalties_.program;
  std::vector<const Slack*> slack_of(is_group.size());
  for (const Slack& slack : slacks_) slack_of[slack.row] = &slack;
  Sparse<double> lines;
  for (Index index = 0; index < is_group.size(); ++index) {
    if (is_group[index]) continue;
    const double weight = penalties_.weights[index];
    const auto floor = static_cast<double>(penalties_.roots[index].floor);
    const auto ceiling = static_cast<double>(penalties_.roots[index].ceiling);
    const double tilt = weight * (ceiling - floor);
    Row row{floor, ceiling, weight, tilt, tilt, 0};
    // The slack is what the other bits leave, so its cost moves to them.
    double price = 0;
    if (const Slack* const slack = slack_of[index]) {
      const auto root = static_cast<double>(slack->root);
      const auto most = static_cast<double>(slack->sign * slack->integer.most());
      price = program.costs.linear[slack->integer.bits[0]] * static_cast<double>(slack->sign);
      row.lower = root - std::max(most, 0.0);
      row.upper = root - std::min(most, 0.0);
      row.tilt_above = weight * (2 * root - floor - ceiling) + price;
      row.tilt_below = -row.tilt_above;
    }
    for (const auto [bit, coefficient] : program.constraints.rows[index]) {
      if (places[bit] == kNothing) continue;
      lines.add(places[bit], static_cast<double>(coefficient));
      costs.linear[places[bit]] -= price * static_cast<double>(coefficient);
      row.step += static_cast<double>(std::abs(coefficient));
    }
    lines.end_line();
    row.step =
        lines[rows.size()].empty() ? 1 : row.step / static_cast<double>(lines[rows.size()].size());
    rows.push_back(row);
  }
  columns = lines.transposed(origins_.size());
}

void Layout::write_pairs(std::span<const Index> places) {
  const Costs& given = penalties_.program.costs;
  if (given.is_linear()) return;
  std::vector<Index> group_of(origins_.size());
  std::iota(group_of.begin(), group_of.end(), 0);
  for (std::size_t group = 0; group < groups(); ++group) {
    std::fill(group_of.begin() + group_starts[group], group_of.begin() + group_starts[group + 1],
              group_starts[group]);
  }
  costs.pairs = Sparse<double>::gather(origins_.size(), [&](auto put) {
    for (Index option = 0; option < origins_.size(); ++option) {
      if (origins_[option] == kNothing) continue;
      for (const auto [bit, cost] : given.pairs[origins_[option]]) {
        if (group_of[places[bit]] != group_of[option]) put(places[bit], option, cost);
      }
    }
  });
}

Bits Layout::encode(const Bits& x) const {
  const Bits own = penalties_.own_bits(x);
  const auto is_one = [&](Index option) {
    return origins_[option] != kNothing && own[origins_[option]];
  };
  Bits options(origins_.size());
  for (std::size_t group = 0; group < groups(); ++group) {
    Index option = group_starts[group];
    while (option < group_starts[group + 1] && !is_one(option)) ++option;
    options.flip(option < group_starts[group + 1] ? option : group_starts[group]);
  }
  for (Index option = first_free(); option < options.size(); ++option)
    options.set(option, is_one(option));
  return options;
}

Bits Layout::decode(const Bits& options) const {
  Bits own(penalties_.program.size());
  for (Index option = 0; option < options.size(); ++option) {
    if (options[option] && origins_[option] != kNothing) own.flip(origins_[option]);
  }
  for (const Slack& slack : slacks_) {
    const std::int64_t missing = slack.root - penalties_.program.constraints.sum(slack.row, own);
    slack.integer.assign(own, slack.sign * missing);
  }
  return penalties_.form_bits(own);
}

}  // namespace bitclimb::easing
