#pragma once

#include <bitclimb/component.hpp>
#include <bitclimb/parameter.hpp>
#include <bitclimb/parameters.hpp>
#include <bitclimb/run.hpp>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace bitclimb {

/// The moves that lead from a solution to its neighbours, each a few bits to flip. It evaluates
/// nothing. One object serves one search, so it may remember what count() worked out.
class Neighbourhood : public Component {
 public:
  static constexpr std::string_view kKind = "neighbourhood";

  /// Turns to `x`, and says how many moves it has: below 2^63, and perhaps none.
  virtual std::uint64_t count(const Bits& x) = 0;
  /// Puts into `flips`, which comes empty, the distinct bits of move `k` of the solution last
  /// counted. It may leave it empty where that number is no move. A neighbourhood that is too
  /// large to list may draw a move from `random`; its count is then the draws in one pass.
  virtual void get(const Bits& x, std::uint64_t k, Random& random, std::vector<Index>& flips) = 0;

  /// Optional, for speed: count(), where `x` is the solution last counted with `flipped` flipped.
  virtual std::uint64_t recount(const Bits& x, std::span<const Index> /*flipped*/) {
    return count(x);
  }
  /// True when move k is always the flip of bit k. A search may then take its own faster way.
  virtual bool is_single_flips() const { return false; }

  /// Makes random moves, until they have flipped that many bits or there is none. Free.
  void wander(Bits& x, std::size_t flips, Run& run);

  /// The parameter `neighbourhood` of a local search, with single flips as its default.
  static Parameter parameter();
  /// The same for a constructor or a perturbation. Its default is that of the driver's
  /// `local_search`, unless that is single flips; then it has no value.
  static Parameter inherited_parameter(std::string meaning);
  /// Makes the value of that parameter. Null when it has none, or is single flips.
  static std::unique_ptr<Neighbourhood> make_inherited(const Parameters& parameters);
};

/// How a search sees a neighbourhood: the moves of one solution, as that solution moves. Each span
/// lasts until the next is asked for, and may be empty; an empty move has no gain and no cost.
class Moves {
 public:
  /// While this lives, change `x` only through take().
  Moves(Neighbourhood& neighbourhood, Solution& x, Run& run);

  std::uint64_t count() const { return count_; }
  /// Move `k`, for k below count().
  std::span<const Index> operator[](std::uint64_t k);
  /// The next in a random order that has each move once, and then repeats.
  std::span<const Index> next();
  /// Gives next() a new order.
  void shuffle() { stride_ = 0; }
  /// A random move, which is empty only when all are.
  std::span<const Index> draw();

  /// Moves the solution, at the cost of Solution::flip.
  void take(std::span<const Index> flips);

 private:
  Neighbourhood& neighbourhood_;
  Solution& x_;
  Run& run_;
  std::uint64_t count_;
  std::uint64_t position_ = 0;
  /// Shares no factor with the count; 0 until an order is drawn.
  std::uint64_t stride_ = 0;
  std::vector<Index> flips_;
};

}  // namespace bitclimb
