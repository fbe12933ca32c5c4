#pragma once

#include <bitclimb/views.hpp>
#include <optional>
#include <span>
#include <vector>

namespace bitclimb::penalties {

/// The penalty weight * (sum - floor) * (sum - ceiling), on the sum of some bits' coefficients.
struct Square {
  /// Rising.
  std::vector<Index> bits;
  std::vector<std::int64_t> coefficients;
  double weight = 0;
  /// Only the linear terms tell these two, so most squares are found without them.
  bool has_roots = false;
  std::int64_t floor = 0;
  std::int64_t ceiling = 0;
  /// Whether it is a conflict, a clique of them or an implication, whose roots the samples gave.
  bool is_of_pairs = false;

  std::size_t size() const { return bits.size(); }
  double at(std::size_t k) const { return static_cast<double>(coefficients[k]); }
  /// Of its coefficients, in size.
  double largest() const;
  double mean_square() const;
  /// Whether it is a plain count of ones.
  bool is_count() const;
};

/// The pairs of a form, as a QUBO to be minimised, from which squares are taken one by one.
class Couplings {
 public:
  struct Entry {
    Index bit;
    double value;
  };

  /// With the hub, if there is one, held at 0.
  Couplings(const QuadraticForm& form, std::optional<Index> hub);

  std::size_t size() const { return lines_.size(); }
  /// Each pair counts twice.
  std::size_t entries() const { return entries_; }
  /// In rising order of the other bit, and without zeros.
  std::span<const Entry> operator[](Index bit) const { return lines_[bit]; }
  double between(Index first, Index second) const;
  /// The size of a bit's largest; 0 if it has none.
  double strongest(Index bit) const;
  double sum_of_squares(Index bit) const;
  /// The QUBO's own, from which nothing is taken.
  const std::vector<double>& linear() const { return linear_; }
  /// Adds to some slopes what the pairs do when every bit rises by a half.
  void raise_by_half(std::vector<double>& slopes) const;

  void take(const Square& square);
  void put_back(std::span<const Square> squares);
  /// Drops each pair that is at least that large.
  void drop_from(double size);

  /// Counts reading, in entries, so that a search for squares can end alike on every machine.
  void spend(std::size_t entries) const { work_ += entries; }
  std::uint64_t work() const { return work_; }

 private:
  std::vector<std::vector<Entry>> lines_;
  std::vector<double> linear_;
  std::size_t entries_ = 0;
  std::vector<Entry> merged_;
  mutable std::uint64_t work_ = 0;
};

}  // namespace bitclimb::penalties
