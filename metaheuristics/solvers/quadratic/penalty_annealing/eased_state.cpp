#include "eased_state.hpp"

namespace bitclimb::easing {
namespace {

/// An eased penalty is linear at first, like a price, and twice as steep at this many steps, so
/// that the bits cannot all run off together.
constexpr double kStepsToDouble = 4;
constexpr double kStrictSlope = 0x1p200;

}  // namespace

EasedState::EasedState(const Layout& layout, double fine, const Poll& poll)
    : layout_(layout), objective_(layout.costs, poll) {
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
}

void EasedState::flip(Index option) {
  const double way = objective_.way(option);
  objective_.flip(option);
  for (const auto [index, coefficient] : layout_.columns[option]) {
    Row& row = rows_[index];
    penalties_ -= row.true_at(row.sum);
    row.sum += way * coefficient;
    penalties_ += row.true_at(row.sum);
    row.eased = row.eased_at(row.sum);
  }
  BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
}

bool EasedState::is_consistent() const {
  std::vector<double> sums(rows_.size());
  for (Index option = 0; option < options().size(); ++option) {
    for (const auto [index, coefficient] : layout_.columns[option])
      sums[index] += options()[option] ? coefficient : 0;
  }
  double penalties = 0;
  double weights = 0;
  for (const Row& row : rows_) {
    penalties += row.true_at(row.sum);
    weights += row.weight;
    if (row.eased != row.eased_at(row.sum)) return false;
  }
  return std::ranges::equal(rows_, sums, {}, &Row::sum) &&
         std::abs(penalties - penalties_) <= 1e-6 * (penalties + weights);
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

void EasedState::use_own_penalties() {
  for (Row& row : rows_) {
    for (Side& side : row.sides) side.slope = kStrictSlope;
    row.eased = row.eased_at(row.sum);
  }
}

}  // namespace bitclimb::easing
