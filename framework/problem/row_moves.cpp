#include <bitclimb/row_moves.hpp>
#include <limits>

namespace bitclimb {
namespace {

/// An exchange in an assignment has three flips that harm a row, and longer chains seldom end well.
constexpr int kMostHarmfulFlips = 5;
/// Enough to replace a wide column of a cover, or a vertex with many neighbours in a packing.
constexpr std::size_t kMostFlips = 64;
/// Of the bits that could repair a row, it compares this many, so that a long row is not slow.
constexpr std::size_t kMostCompared = 32;
/// An assignment gets a table of its crossings if at least one in this many has a bit.
constexpr std::size_t kSparsestGrid = 16;
constexpr Index kNoCrossing = ~Index{0};

}  // namespace

RowMoves::RowMoves(const Constraints& constraints, Bits x)
    : state_(constraints, std::move(x)),
      crossings_(constraints.rows.size()),
      trials_(constraints.rows.size()),
      flipped_(constraints.bits()) {
  std::uint32_t side = 0;
  for (const AssignmentRows& assignment : find_assignments(constraints)) {
    list_crossings(assignment, side += 2);
  }
}

void RowMoves::list_crossings(const AssignmentRows& assignment, std::uint32_t side) {
  const Constraints& constraints = state_.constraints();
  const std::size_t width = assignment.second.size();
  std::size_t bits = 0;
  for (const Index row : assignment.first) bits += constraints.rows[row].size();
  if (assignment.first.size() * width > kSparsestGrid * bits) return;
  for (std::uint32_t k = 0; k < width; ++k) crossings_[assignment.second[k]] = {side + 1, k};
  for (const Index row : assignment.first) {
    const auto place = static_cast<std::uint32_t>(grid_.size());
    crossings_[row] = {side, place};
    grid_.resize(place + width, kNoCrossing);
    for (const Index bit : constraints.rows[row].indices) {
      for (const Index other : constraints.columns[bit].indices) {
        if (crossings_[other].side == side + 1) grid_[place + crossings_[other].place] = bit;
      }
    }
  }
}

void RowMoves::find(Index bit, Random& random, std::vector<Index>& flips) {
  flips.clear();
  int harmful = try_flip(bit, flips) ? 1 : 0;
  while (!harmed_.empty() && harmful <= kMostHarmfulFlips && flips.size() < kMostFlips) {
    std::optional<Index> next = crossing_bit();
    if (!next) next = choose_in(most_pressing_row(), random);
    if (!next) break;
    harmful += try_flip(*next, flips) ? 1 : 0;
  }
  for (const Index each : flips) {
    flipped_.flip(each);
    for (const Index row : state_.constraints().columns[each].indices) trials_[row] = {};
  }
  if (!harmed_.empty()) flips.clear();
  harmed_.clear();
}

bool RowMoves::try_flip(Index bit, std::vector<Index>& flips) {
  flips.push_back(bit);
  flipped_.flip(bit);
  const std::int64_t sign = state_.bits()[bit] ? -1 : 1;
  bool harms = false;
  for (const auto [row, coefficient] : state_.constraints().columns[bit]) {
    Trial& trial = trials_[row];
    const bool was_harmed = trial.harm > 0;
    trial.step += sign * coefficient;
    trial.harm = state_.excess(row, state_.sum(row) + trial.step) - state_.excess(row);
    if (was_harmed == (trial.harm > 0)) continue;
    if (was_harmed) {
      harmed_.erase(std::ranges::find(harmed_, row));
    } else {
      harmed_.push_back(row);
      harms = true;
    }
  }
  return harms;
}

/// Of the first few harmed rows, the one with the fewest ways to repair it.
Index RowMoves::most_pressing_row() const {
  constexpr std::size_t kRowsCompared = 4;
  return std::ranges::min(
      std::span(harmed_).first(std::min(harmed_.size(), kRowsCompared)), {},
      [&](Index row) { return state_.repairing(row, state_.sum(row) + trials_[row].step).size(); });
}

/// The bit that completes an exchange, which has emptied a row of either side.
std::optional<Index> RowMoves::crossing_bit() const {
  if (harmed_.size() != 2) return std::nullopt;
  const Crossing first = crossings_[harmed_[0]];
  const Crossing second = crossings_[harmed_[1]];
  if ((first.side ^ second.side) != 1 || state_.sum(harmed_[0]) + trials_[harmed_[0]].step != 0 ||
      state_.sum(harmed_[1]) + trials_[harmed_[1]].step != 0) {
    return std::nullopt;
  }
  const Index bit = grid_[first.place + second.place];
  return bit == kNoCrossing || flipped_[bit] ? std::nullopt : std::optional(bit);
}

/// The bit that leaves the least harm, or the first that leaves none.
std::optional<Index> RowMoves::choose_in(Index row, Random& random) const {
  const auto candidates = state_.repairing(row, state_.sum(row) + trials_[row].step);
  if (candidates.size() <= 1) {
    if (candidates.empty() || flipped_[candidates[0].bit]) return std::nullopt;
    return candidates[0].bit;
  }
  std::optional<Index> chosen;
  double least = std::numeric_limits<double>::infinity();
  std::size_t at = random.below(candidates.size());
  for (std::size_t left = std::min(candidates.size(), kMostCompared); left > 0; --left) {
    const Index bit = candidates[at].bit;
    if (++at == candidates.size()) at = 0;
    if (flipped_[bit]) continue;
    const std::int64_t sign = state_.bits()[bit] ? -1 : 1;
    double change = 0;
    bool is_clean = true;
    std::size_t repaired = 0;
    for (const auto [other, coefficient] : state_.constraints().columns[bit]) {
      const Trial& trial = trials_[other];
      const std::int64_t sum = state_.sum(other) + trial.step + sign * coefficient;
      const std::int64_t harm =
          std::max<std::int64_t>(state_.excess(other, sum) - state_.excess(other), 0);
      change +=
          state_.scale(other) * static_cast<double>(harm - std::max<std::int64_t>(trial.harm, 0));
      is_clean &= harm == 0;
      repaired += trial.harm > 0 ? 1 : 0;
    }
    if (is_clean && repaired == harmed_.size()) return bit;
    if (change < least) {
      least = change;
      chosen = bit;
    }
  }
  return chosen;
}

}  // namespace bitclimb
