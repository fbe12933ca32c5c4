#pragma once

#include <cmath>
#include <memory>

#include "scores.hpp"

namespace bitclimb::weighting {

/// One way of moving through solutions. While it lives, nothing else may change the scores.
class Walk {
 public:
  Walk() = default;
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;
  virtual ~Walk() = default;

  /// Makes a flip or a few, in search of a cost below `best`.
  virtual void step(double best, Random& random) = 0;
};

/// The bit with the most merit, and of equals the one that has rested the longest.
class Choice {
 public:
  explicit Choice(const Scores& scores) : scores_(scores) {}

  void consider(Index bit, double merit) {
    if (merit < merit_ - slack_) return;
    if (merit <= merit_ + slack_ && scores_.flipped_at(bit) >= scores_.flipped_at(bit_)) return;
    bit_ = bit;
    merit_ = merit;
    slack_ = kTie * std::abs(merit);
  }
  std::optional<Index> bit() const {
    return std::isinf(merit_) ? std::nullopt : std::optional(bit_);
  }

 private:
  /// Merits that differ by a smaller share differ by rounding.
  static constexpr double kTie = 1e-9;

  const Scores& scores_;
  Index bit_ = 0;
  double merit_ = -HUGE_VAL;
  double slack_ = 0;
};

/// Calls `visit(item)` for each item, or if there are more than `most`, for that many at random.
/// Returns how many.
template <class Item, class Visit>
std::size_t visit_some(std::span<const Item> items, std::size_t most, Random& random, Visit visit) {
  if (items.size() <= most) {
    for (const Item& item : items) visit(item);
    return items.size();
  }
  for (std::size_t k = 0; k < most; ++k) visit(items[random.below(items.size())]);
  return most;
}

/// Whether the program is linear, and each bit costs something to set and helps all of its rows.
bool is_cover(const BinaryProgram& program);
/// For a cover.
std::unique_ptr<Walk> make_exchange_walk(const BinaryProgram& program, Scores& scores);

/// No one setting of these is good on all models.
struct Temper {
  /// The flips for which a bit is not flipped back.
  std::uint64_t tenure;
  /// The chance that a broken row is repaired at random.
  double noise;
  /// The first weight of a typical cost, where a row's is 1.
  double thrift;
};
std::unique_ptr<Walk> make_penalty_walk(const BinaryProgram& program, Scores& scores,
                                        Temper temper);

}  // namespace bitclimb::weighting
