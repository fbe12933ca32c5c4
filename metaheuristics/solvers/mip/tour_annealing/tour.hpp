#pragma once

#include <bitclimb/constraints.hpp>
#include <optional>

namespace bitclimb::touring {

/// A program that assigns cities to steps, and whose cost is the distance from each to the next.
/// Where the steps form a path, the tour closes through one more city, which is the last.
class Tour {
 public:
  /// Nothing for any other program.
  static std::optional<Tour> of(const BinaryProgram& program);

  std::size_t cities() const { return cities_; }
  double distance(Index from, Index to) const { return distances_[from * cities_ + to]; }
  /// Whether a segment may be reversed at no cost.
  bool is_symmetric() const;

  /// From the cities in their order, which may start anywhere.
  Bits bits_of(std::span<const Index> order) const;
  /// The reverse. Where `x` is no tour, the cities that it leaves out fill the empty steps.
  std::vector<Index> order_of(const Bits& x) const;

 private:
  struct Place {
    Index step;
    Index city;
  };

  static std::optional<Tour> along(const BinaryProgram& program, std::span<const Index> steps,
                                   std::span<const Index> cities);
  /// Numbers the steps so that each is coupled to the next. False if they are no path or cycle.
  bool order_steps(const Costs& costs);
  bool read_pairs(const Costs& costs);
  bool read_ends(const Costs& costs);
  Index bit_at(std::size_t step, std::size_t city) const { return bits_[step * steps_ + city]; }

  std::size_t steps_ = 0;
  std::size_t cities_ = 0;
  std::vector<Place> places_;
  std::vector<Index> bits_;
  std::vector<double> distances_;
};

}  // namespace bitclimb::touring
