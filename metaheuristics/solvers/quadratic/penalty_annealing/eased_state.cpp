#include "eased_state.hpp"

namespace bitclimb::easing {
namespace {

/// An eased penalty is linear at first, like a price, and twice as steep at this many steps, so
/// that the bits cannot all run off together.
constexpr double kStepsToDouble = 4;
/// Vector code reads a whole line of a table sooner than one in this many entries by index.
constexpr std::size_t kSparsestTable = 3;
constexpr double kStrictSlope = 0x1p200;

}  // namespace

EasedState::EasedState(const Layout& layout, double fine)
    : layout_(layout),
      options_(layout.costs.linear.size()),
      ways_(options_.size(), 1),
      slopes_(layout.costs.linear) {
  for (const Layout::Row& given : layout.rows) {
    const double slope = fine / given.step;
    Row& row = rows_.emplace_back(
        Row{.lower = given.lower,
            .upper = given.upper,
            .weight = given.weight,
            .bend = 1 / (kStepsToDouble * given.step),
            .sides = {{{slope, slope, given.tilt_below}, {slope, slope, given.tilt_above}}}});
    row.eased = row.eased_at(0);
    penalties_ += row.true_at(0);
  }
  const std::size_t size = options_.size();
  if (kSparsestTable * layout.costs.pairs.entries() <= size * size) return;
  table_.resize(size * size);
  for (Index option = 0; option < size; ++option) {
    for (const auto [other, cost] : layout.costs.pairs[option])
      table_[option * size + other] = cost;
  }
}

void EasedState::flip(Index option) {
  const double way = std::exchange(ways_[option], -ways_[option]);
  options_.flip(option);
  objective_ += way * slopes_[option];
  for (const auto [index, coefficient] : layout_.columns[option]) {
    Row& row = rows_[index];
    penalties_ -= row.true_at(row.sum);
    row.sum += way * coefficient;
    penalties_ += row.true_at(row.sum);
    row.eased = row.eased_at(row.sum);
  }
  if (table_.empty()) {
    for (const auto [other, cost] : layout_.costs.pairs_at(option)) slopes_[other] += way * cost;
  } else {
    const double* const line = &table_[option * slopes_.size()];
    for (std::size_t other = 0; other < slopes_.size(); ++other)
      slopes_[other] += way * line[other];
  }
}

void EasedState::move_to(const Bits& options) {
  std::vector<Index> differences;
  find_differences(options_, options, differences);
  for (const Index option : differences) flip(option);
}

void EasedState::adapt(double raise, double lower, double least) {
  // Summed afresh, since with weights that are not whole the running sum drifts.
  penalties_ = 0;
  for (Row& row : rows_) {
    const std::array is_broken = {row.sum<row.lower, row.sum> row.upper};
    const double floor = least * kStepsToDouble * row.bend;
    // Past this, the QUBO's own penalty is the lighter for any miss.
    const double ceiling = row.weight * (2 + 1 / row.bend);
    for (std::size_t k = 0; k < 2; ++k) {
      Side& side = row.sides.at(k);
      side.slope = side.fine =
          std::min(std::max(side.fine * (is_broken.at(k) ? raise : lower), floor), ceiling);
    }
    row.eased = row.eased_at(row.sum);
    penalties_ += row.true_at(row.sum);
  }
}

void EasedState::set_strict(bool is_strict) {
  for (Row& row : rows_) {
    for (Side& side : row.sides) side.slope = is_strict ? kStrictSlope : side.fine;
    row.eased = row.eased_at(row.sum);
  }
}

}  // namespace bitclimb::easing
