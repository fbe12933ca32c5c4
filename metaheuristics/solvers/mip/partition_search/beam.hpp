#pragma once

#include <bitclimb/constraints.hpp>
#include <bitclimb/random.hpp>
#include <cmath>
#include <optional>

namespace bitclimb::partition {

/// One pass of a beam search for a set partition. A state is some sets that share no item; those
/// that cover equally many items compete, by their reduced cost and a bound on that of the rest.
class Beam {
 public:
  /// Each row is an item, and each bit a set. `caution` multiplies the bound where states compete.
  Beam(const Constraints& items, std::span<const double> reduced_costs, std::size_t width,
       double caution);

  /// The words of memory that each unit of width may take.
  static std::size_t words_for_width(const Constraints& items);

  bool is_over() const { return level_ == levels_.size(); }
  /// Whether it had to drop a state that might have led to a better partition.
  bool was_narrow() const { return was_narrow_; }
  /// Takes one state further, in search of a reduced cost below `limit`. Returns the words read.
  std::uint64_t advance(double limit);
  /// The best partition that it has found since the last call.
  std::optional<Bits> take_found() { return std::exchange(found_, std::nullopt); }

 private:
  using Word = std::uint64_t;
  static constexpr Index kNone = ~Index{0};

  struct State {
    double rank = 0;
    double cost = 0;
    /// Of the items that it covers.
    std::uint64_t hash = 0;
    /// Its place among the kept states of the one that it adds a set to.
    Index parent = kNone;
    Index set = kNone;
  };

  std::span<const Word> sets_with(Index item) const { return {&holders_[item * words_], words_}; }
  /// The cheapest set that is live and has the item, from that word on.
  Index first_live(std::span<const Word> live, Index item, std::size_t word);
  /// Of the open ones, that with the fewest live sets.
  Index scarcest_item(std::span<const Word> live);
  void remove_rivals(std::span<Word> live, Index set);
  /// Keeps the best `width_` distinct ones.
  void prune(std::vector<State>& states);
  void expand(const State& state, double limit);
  void add_child(const State& state, Index set, double limit);

  const Constraints& items_;
  std::size_t width_;
  double caution_;
  /// Sets are numbered by their reduced cost for each item, which is their share.
  std::vector<Index> bits_;
  std::vector<double> shares_;
  std::size_t words_;
  /// For each item, flags for the sets that have it.
  std::vector<Word> holders_;
  std::vector<std::uint64_t> item_hashes_;

  /// By the number of items that they cover.
  std::vector<std::vector<State>> levels_;
  /// Of each level, the rank that a state must beat.
  std::vector<double> cuts_;
  std::size_t level_ = 0;
  std::size_t next_ = 0;
  /// Those that were expanded, and for each, flags for the sets that it leaves live.
  std::vector<State> kept_;
  std::vector<Word> lives_;

  // Of the state being expanded.
  std::vector<Index> open_items_;
  std::vector<Index> firsts_;
  std::vector<std::uint8_t> is_covered_;
  std::vector<Word> child_live_;

  std::uint64_t work_ = 0;
  bool was_narrow_ = false;
  double found_cost_ = HUGE_VAL;
  std::optional<Bits> found_;
};

}  // namespace bitclimb::partition
