#pragma once

#include <array>

#include "tree.hpp"

namespace bitclimb::relaxation {

/// Chooses the parts of a solution to solve again, and learns which kinds and sizes pay.
class Regions {
 public:
  explicit Regions(const BinaryProgram& program, const std::vector<IntegerBits>& integers);

  /// What to keep of `x`. `guide` has the relaxation's value and reduced cost of each bit, or is
  /// empty.
  struct Guide {
    std::vector<double> values;
    std::vector<double> reduced_costs;
  };
  std::vector<Fixing> choose(const Bits& x, const Guide& guide, Random& random);

  /// Of the region last chosen.
  enum class Outcome { improved, exhausted, unfinished };
  void learn(Outcome outcome, std::uint64_t work);

  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  enum class Kind { connected, related_ones, random_ones, disagreeing, doubtful };
  static constexpr std::size_t kKinds = 5;
  struct Record {
    /// Of the bits, or of the ones, that it opens.
    double share = 0;
    double tries = 0;
    double successes = 0;
    double work = 0;
  };

  void choose_kind(bool has_guide, Random& random);
  /// Opens bits as it finds them by walking from row to row, until `count` have counted.
  template <class Counts>
  void spread(Index start, std::size_t count, Counts counts, Random& random);
  void open_least(std::vector<std::pair<double, Index>>& ranked, std::size_t count);
  Index draw_start(const Bits& x, Random& random) const;

  const BinaryProgram& program_;
  const std::vector<IntegerBits>& integers_;
  std::array<Record, kKinds> records_;
  Kind kind_ = Kind::connected;
  std::vector<Fixing> fixings_;
  std::uint64_t work_ = 0;
};

}  // namespace bitclimb::relaxation
