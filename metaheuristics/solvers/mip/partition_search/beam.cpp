#include "beam.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

namespace bitclimb::partition {
namespace {

/// Where costs do not tell states apart, as in an exact cover, the one whose items have earlier
/// sets left has more of them. This is the weight of that, for each place in the order of sets.
constexpr double kWeightOfAPlace = 1e-9;

}  // namespace

Beam::Beam(const Constraints& items, std::span<const double> reduced_costs, std::size_t width,
           double caution)
    : items_(items),
      width_(width),
      caution_(caution),
      bits_(items.bits()),
      words_((items.bits() + 63) / 64),
      holders_(items.rows.size() * words_),
      levels_(items.rows.size()),
      cuts_(levels_.size(), HUGE_VAL),
      firsts_(items.rows.size()),
      is_covered_(items.rows.size()),
      child_live_(words_) {
  const auto share_of = [&](Index bit) {
    return reduced_costs[bit] / static_cast<double>(items.columns[bit].size());
  };
  std::iota(bits_.begin(), bits_.end(), 0);
  std::ranges::stable_sort(bits_, {}, share_of);
  for (Index set = 0; set < bits_.size(); ++set) {
    shares_.push_back(share_of(bits_[set]));
    for (const Index item : items.columns[bits_[set]].indices)
      holders_[item * words_ + set / 64] |= Word{1} << set % 64;
  }
  Random random(1);
  while (item_hashes_.size() < items.rows.size()) item_hashes_.push_back(random.next());
  levels_.front().emplace_back();
}

std::size_t Beam::words_for_width(const Constraints& items) {
  return items.rows.size() * (items.bits() / 64 + 1 + 3 * sizeof(State) / sizeof(Word));
}

std::uint64_t Beam::advance(double limit) {
  if (next_ < levels_[level_].size()) {
    expand(levels_[level_][next_++], std::min(limit, found_cost_));
  } else {
    levels_[level_++] = {};
    next_ = 0;
    if (!is_over()) prune(levels_[level_]);
  }
  return std::exchange(work_, 0);
}

void Beam::prune(std::vector<State>& states) {
  // Sorting takes about as long as reading this many words for each.
  constexpr std::size_t kWorkToSort = 60;
  work_ += kWorkToSort * states.size();
  std::ranges::sort(states, {}, [](const State& own) {
    return std::tuple(own.hash, own.cost, own.parent, own.set);
  });
  const auto is_same = [](const State& a, const State& b) { return a.hash == b.hash; };
  states.erase(std::unique(states.begin(), states.end(), is_same), states.end());
  std::ranges::sort(states, {}, [](const State& own) { return std::pair(own.rank, own.hash); });
  if (states.size() <= width_) return;
  was_narrow_ = true;
  states.resize(width_);
}

Index Beam::first_live(std::span<const Word> live, Index item, std::size_t word) {
  const std::span<const Word> holders = sets_with(item);
  const std::size_t from = word;
  while (word < words_ && (live[word] & holders[word]) == 0) ++word;
  work_ += word - from + 4;
  return word == words_
             ? kNone
             : static_cast<Index>(64 * word + std::countr_zero(live[word] & holders[word]));
}

void Beam::remove_rivals(std::span<Word> live, Index set) {
  for (const Index item : items_.columns[bits_[set]].indices) {
    const std::span<const Word> holders = sets_with(item);
    for (std::size_t word = 0; word < words_; ++word) live[word] &= ~holders[word];
    work_ += words_ / 2;
  }
}

Index Beam::scarcest_item(std::span<const Word> live) {
  Index scarcest = 0;
  std::size_t fewest = ~std::size_t{0};
  for (const Index item : open_items_) {
    const std::span<const Word> holders = sets_with(item);
    std::size_t count = 0;
    for (std::size_t word = firsts_[item] / 64; word < words_ && count < fewest; ++word) {
      count += std::popcount(live[word] & holders[word]);
    }
    work_ += words_;
    if (count >= fewest) continue;
    fewest = count;
    scarcest = item;
  }
  return scarcest;
}

void Beam::expand(const State& state, double limit) {
  lives_.resize(lives_.size() + words_, ~Word{0});
  const std::span<Word> live = std::span(lives_).last(words_);
  if (state.parent != kNone) {
    std::copy_n(&lives_[state.parent * words_], words_, live.begin());
    remove_rivals(live, state.set);
  }
  kept_.push_back(state);

  // An item that is covered has no live set.
  open_items_.clear();
  double bound = state.cost;
  for (Index item = 0; item < firsts_.size(); ++item) {
    firsts_[item] = first_live(live, item, 0);
    if (firsts_[item] == kNone) continue;
    open_items_.push_back(item);
    bound += shares_[firsts_[item]];
  }
  if (open_items_.empty() || bound >= limit) return;
  const std::span<const Word> holders = sets_with(scarcest_item(live));
  for (std::size_t word = 0; word < words_; ++word) {
    for (Word sets = live[word] & holders[word]; sets != 0; sets &= sets - 1) {
      add_child(state, static_cast<Index>(64 * word + std::countr_zero(sets)),
                std::min(limit, found_cost_));
    }
  }
}

void Beam::add_child(const State& state, Index set, double limit) {
  const std::span<const Index> own = items_.columns[bits_[set]].indices;
  State child{.cost = state.cost + shares_[set] * static_cast<double>(own.size()),
              .hash = state.hash,
              .parent = static_cast<Index>(kept_.size() - 1),
              .set = set};
  if (own.size() == open_items_.size()) {
    if (child.cost >= limit) return;
    found_cost_ = child.cost;
    Bits& x = found_.emplace(bits_.size());
    for (const State* at = &child; at->set != kNone; at = &kept_[at->parent])
      x.flip(bits_[at->set]);
    return;
  }
  std::ranges::copy(std::span(lives_).last(words_), child_live_.begin());
  remove_rivals(child_live_, set);
  for (const Index item : own) {
    is_covered_[item] = 1;
    child.hash ^= item_hashes_[item];
  }
  double bound = 0;
  double places = 0;
  for (const Index item : open_items_) {
    if (is_covered_[item] != 0) continue;
    const Index first = first_live(child_live_, item, firsts_[item] / 64);
    bound += first == kNone ? HUGE_VAL : shares_[first];
    if (first == kNone) break;
    places += first;
  }
  for (const Index item : own) is_covered_[item] = 0;
  if (child.cost + bound >= limit) return;

  child.rank = child.cost + caution_ * bound + kWeightOfAPlace * places;
  const std::size_t level = level_ + own.size();
  if (child.rank > cuts_[level]) return;
  levels_[level].push_back(child);
  if (levels_[level].size() <= 2 * width_) return;
  prune(levels_[level]);
  if (was_narrow_ && levels_[level].size() == width_) cuts_[level] = levels_[level].back().rank;
}

}  // namespace bitclimb::partition
