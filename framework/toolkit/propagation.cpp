#include <bitclimb/toolkit/propagation.hpp>

namespace bitclimb {

Domains::Domains(const Constraints& constraints, const Sparse<std::int64_t>& rows,
                 const Sparse<std::int64_t>& columns, std::vector<std::int64_t> lower,
                 std::vector<std::int64_t> upper)
    : constraints_(constraints),
      rows_(rows),
      columns_(columns),
      lower_(std::move(lower)),
      upper_(std::move(upper)),
      slacks_(compute_slacks()),
      waiting_(rows.size()) {
  std::iota(waiting_.begin(), waiting_.end(), 0);
}

std::vector<Domains::Slack> Domains::compute_slacks() const {
  std::vector<Slack> slacks;
  reserve_large(slacks, rows_.size());
  for (Index row = 0; row < rows_.size(); ++row)
    slacks.push_back({constraints_.upper[row], -constraints_.lower[row]});
  const auto add = [](Slack& slack, std::int64_t coefficient, std::int64_t lower,
                      std::int64_t upper) {
    slack.rise -= std::min(coefficient * lower, coefficient * upper);
    slack.fall += std::max(coefficient * lower, coefficient * upper);
    slack.widest = std::max(slack.widest, std::abs(coefficient) * (upper - lower));
  };
  // Rows are read in order, which is quicker, unless most variables are 0 and need not be read.
  if (2 * std::ranges::count(upper_, 0) < std::ssize(upper_)) {
    for (Index row = 0; row < rows_.size(); ++row) {
      for (const auto [variable, coefficient] : rows_[row])
        add(slacks[row], coefficient, lower_[variable], upper_[variable]);
    }
    return slacks;
  }
  for (Index variable = 0; variable < upper_.size(); ++variable) {
    if (upper_[variable] == 0) continue;
    for (const auto [row, coefficient] : columns_[variable])
      add(slacks[row], coefficient, lower_[variable], upper_[variable]);
  }
  return slacks;
}

bool Domains::is_consistent() const {
  return std::ranges::equal(slacks_, compute_slacks(), [](const Slack& kept, const Slack& fresh) {
    return kept.rise == fresh.rise && kept.fall == fresh.fall && kept.widest >= fresh.widest;
  });
}

void Domains::set(Index variable, std::int64_t lower, std::int64_t upper, bool queues_rows) {
  const std::int64_t raised = lower - std::exchange(lower_[variable], lower);
  const std::int64_t lowered = std::exchange(upper_[variable], upper) - upper;
  work_ += 2 * columns_[variable].size();
  for (const auto [row, coefficient] : columns_[variable]) {
    Slack& slack = slacks_[row];
    const std::int64_t up = std::abs(coefficient) * (coefficient > 0 ? raised : lowered);
    const std::int64_t down = std::abs(coefficient) * (coefficient > 0 ? lowered : raised);
    slack.rise -= up;
    slack.fall -= down;
    if (!queues_rows || slack.is_waiting) continue;
    slack.is_waiting =
        (up > 0 && slack.rise < slack.widest) || (down > 0 && slack.fall < slack.widest);
    if (slack.is_waiting) waiting_.push_back(row);
  }
  BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
}

bool Domains::narrow(Index variable, std::int64_t lower, std::int64_t upper) {
  lower = std::max(lower, lower_[variable]);
  upper = std::min(upper, upper_[variable]);
  if (lower > upper) return false;
  if (upper - lower == upper_[variable] - lower_[variable]) return true;
  if (has_marks_) trail_.push_back({variable, lower_[variable], upper_[variable]});
  ++changes_;
  set(variable, lower, upper, true);
  return true;
}

bool Domains::tighten(Index row) {
  Slack& slack = slacks_[row];
  if (slack.widest <= std::min(slack.rise, slack.fall)) return true;
  work_ += rows_[row].size();
  std::int64_t widest = 0;
  for (const auto [variable, coefficient] : rows_[row]) {
    const std::int64_t size = std::abs(coefficient);
    const std::int64_t reach = size * (upper_[variable] - lower_[variable]);
    widest = std::max(widest, reach);
    if (reach <= std::min(slack.rise, slack.fall)) continue;
    const std::int64_t up = std::min(reach, coefficient > 0 ? slack.rise : slack.fall) / size;
    const std::int64_t down = std::min(reach, coefficient > 0 ? slack.fall : slack.rise) / size;
    if (!narrow(variable, upper_[variable] - down, lower_[variable] + up) || slack.rise < 0 ||
        slack.fall < 0)
      return false;
  }
  if (!has_marks_) slack.widest = widest;
  return true;
}

bool Domains::propagate(const Poll& poll) {
  // Two rows may narrow wide integers by one step each, for ever.
  const std::uint64_t most_changes = changes_ + 4 * lower_.size();
  bool is_feasible = true;
  for (std::size_t read = 0; !waiting_.empty(); ++read) {
    poll.at(read);
    const Index row = waiting_.back();
    waiting_.pop_back();
    slacks_[row].is_waiting = false;
    is_feasible = is_feasible && slacks_[row].rise >= 0 && slacks_[row].fall >= 0 &&
                  (changes_ > most_changes || tighten(row));
  }
  return is_feasible;
}

std::size_t Domains::mark() {
  has_marks_ = true;
  return trail_.size();
}

void Domains::undo(std::size_t mark) {
  for (const Index row : waiting_) slacks_[row].is_waiting = false;
  waiting_.clear();
  for (; trail_.size() > mark; trail_.pop_back())
    set(trail_.back().variable, trail_.back().lower, trail_.back().upper, false);
}

}  // namespace bitclimb
