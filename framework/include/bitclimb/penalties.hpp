/// The rows behind a QUBO's penalties. They are a guess, so what is found from them is only ever
/// proposed to a Run.
#pragma once

#include <array>
#include <bitclimb/reduction.hpp>
#include <bitclimb/views.hpp>
#include <memory>
#include <optional>
#include <string>

namespace bitclimb {

/// A quadratic form, taken apart. Up to a constant and rounding, what it loses is the program's
/// cost, plus for each row: weight * (sum - floor) * (sum - ceiling).
struct Penalties : View {
  /// The two sums at which a row costs nothing: one and the same, or neighbours.
  struct Root {
    std::int64_t floor;
    std::int64_t ceiling;
  };

  /// Over the bits that own_bits() gives.
  BinaryProgram program;
  /// For each row, in the units of the costs.
  std::vector<double> weights;
  std::vector<Root> roots;
  /// What one of those units is in the problem's value.
  double unit = 1;
  /// Whether the program is over the complements of the form's bits.
  bool is_turned = false;
  /// Of a cut: the vertex whose edges stand for linear terms. It is in no row and costs nothing.
  std::optional<Index> hub;
  /// Whether it is a cut with no hub, so that a solution and its complement are the same.
  bool is_symmetric = false;

  /// A solution of the form as one of the program.
  Bits own_bits(const Bits& x) const;
  /// The reverse.
  Bits form_bits(const Bits& own) const;

  double penalty(Index row, std::int64_t sum) const {
    return weights[row] * static_cast<double>(sum - roots[row].floor) *
           static_cast<double>(sum - roots[row].ceiling);
  }
  /// At a solution of the form; if it is symmetric, on the side that breaks fewer.
  std::size_t count_broken(const Bits& x) const;
  /// A line for each kind of row, such as "25 x 25 assignment, penalty 1400".
  std::vector<std::string> describe() const;
};

/// Conflicts are of two bits, and rows of more.
enum class PenaltySigns { none, conflicts, rows };
/// Looks at a few dozen bits. Without signs, find_penalties() finds nothing, as quickly.
PenaltySigns signs_of_penalties(const QuadraticForm& form);

/// About how long find_penalties() takes, from the form's size alone.
double seconds_to_find_penalties(const QuadraticForm& form);

/// `unit` is what 1 in the form is in the problem's value. It always gives the same, and cannot be
/// interrupted.
std::optional<Penalties> find_penalties(const QuadraticForm& form, double unit = 1);

/// The views Penalties, Constraints and Costs of a quadratic problem, which are looked for when one
/// of them is first wanted:
///
///     for (const View* view : penalty_views_.all()) offer_view(*view);
class PenaltyViews {
 public:
  /// The form must outlive it.
  explicit PenaltyViews(const QuadraticForm& form, double unit = 1);
  PenaltyViews(const PenaltyViews&) = delete;
  PenaltyViews& operator=(const PenaltyViews&) = delete;
  ~PenaltyViews();

  std::array<const View*, 3> all() const;

 private:
  class Lazy;
  std::unique_ptr<Lazy> lazy_;
};

}  // namespace bitclimb
