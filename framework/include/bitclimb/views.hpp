/// Views of a problem's structure, for specialised searches: see Problem::view and Run::charge.
/// Each is turned so that searches need not know the problem's sense, and holds whole (or half)
/// numbers, so that sums are exact. Decimal data is scaled up to make it so, and data with too many
/// digits is rounded: see ExactValues.
#pragma once

#include <algorithm>
#include <bitclimb/problem.hpp>
#include <bitclimb/sparse.hpp>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace bitclimb {

/// Maximise the sum of linear[i] over the ones, plus the weight of each edge whose ends differ.
/// Max-Cut has no linear part; a QUBO has, since xy = (x + y - [x != y]) / 2.
struct QuadraticForm : View {
  std::vector<double> linear;
  /// The edges at bit i are entries offsets[i] to offsets[i + 1] - 1 of `ends` and `weights`.
  /// Each edge is listed once at either end.
  std::vector<std::uint32_t> offsets;
  std::vector<Index> ends;
  std::vector<double> weights;

  std::size_t size() const { return linear.size(); }
  /// Whether it has no linear part, so that a solution and its complement are worth the same.
  /// It reads every term.
  bool is_cut() const {
    return std::all_of(linear.begin(), linear.end(), [](double term) { return term == 0; });
  }
  std::size_t degree(Index bit) const { return offsets[bit + 1] - offsets[bit]; }
  std::span<const Index> neighbours(Index bit) const {
    return {ends.data() + offsets[bit], degree(bit)};
  }
  std::span<const double> weights_at(Index bit) const {
    return {weights.data() + offsets[bit], degree(bit)};
  }
};

/// Satisfy every hard clause, and minimise the weight of the falsified soft ones.
/// No clause is empty or names a bit twice, and the soft weights add up to less than 2^63.
struct Formula : View {
  /// Twice the bit, plus the value that makes the literal true.
  using Literal = std::uint32_t;
  static Index bit_of(Literal literal) { return literal / 2; }
  static Literal literal_of(Index bit, bool value) { return 2 * bit + (value ? 1 : 0); }
  /// The weight that marks a hard clause.
  static constexpr std::int64_t kHard = -1;

  std::vector<std::int64_t> weights;
  std::vector<std::uint32_t> clause_offsets{0};
  std::vector<Literal> literals;
  std::vector<std::uint32_t> occurrence_offsets;
  std::vector<std::uint32_t> occurrences;
  /// Whether the input had an empty hard clause, which no solution satisfies.
  bool unsatisfiable = false;
  /// The problem's value at a falsified weight. Give it only if the formula is exactly the problem,
  /// since searches then take what they prove of the formula to hold of the problem.
  std::function<double(std::int64_t)> value_of;
  /// Likewise: whether a solution is feasible just if it satisfies the hard clauses.
  bool hard_clauses_are_exact = false;

  /// Fills in the occurrences, once all clauses are there.
  void index_occurrences(std::size_t bits) {
    Lists<std::uint32_t> lists = Lists<std::uint32_t>::gather(2 * bits, [&](auto put) {
      for (std::uint32_t c = 0; c < clause_count(); ++c) {
        for (const Literal literal : clause(c)) put(literal, c);
      }
    });
    occurrence_offsets = std::move(lists.offsets);
    occurrences = std::move(lists.items);
  }

  std::size_t clause_count() const { return weights.size(); }
  std::span<const Literal> clause(std::size_t c) const {
    return {literals.data() + clause_offsets[c], literals.data() + clause_offsets[c + 1]};
  }
  bool satisfies(const Bits& x, std::size_t c) const {
    return std::ranges::any_of(clause(c), [&](Literal literal) {
      return literal == literal_of(bit_of(literal), x[bit_of(literal)]);
    });
  }
  /// The weight of the soft clauses that it falsifies.
  std::int64_t cost_of(const Bits& x) const {
    std::int64_t cost = 0;
    for (std::size_t c = 0; c < clause_count(); ++c)
      cost += weights[c] == kHard || satisfies(x, c) ? 0 : weights[c];
    return cost;
  }
  /// The clauses that hold the literal.
  std::span<const std::uint32_t> clauses_with(Literal literal) const {
    return {occurrences.data() + occurrence_offsets[literal],
            occurrences.data() + occurrence_offsets[literal + 1]};
  }
};

/// Maximise the profit of the ones, while their weights stay within each capacity.
/// No number is negative.
struct Packing : View {
  std::vector<double> profits;
  std::vector<double> capacities;
  /// Item by item, one for each capacity.
  std::vector<double> weights;

  std::span<const double> weights_of(Index item) const {
    return {weights.data() + item * capacities.size(), capacities.size()};
  }
};

/// Says that a flip changes few gains, and that Solution::affected names them.
struct Locality : View {
  /// How many, on average.
  double mean_affected = 0;
};

/// Finds a factor that makes all the numbers whole and keeps the sum of their sizes exact in a
/// double, and applies it. It is a power of ten where one will do. Otherwise it is a power of two,
/// and numbers are rounded by up to 2^-52 of that sum. Throws InputError for whole numbers whose
/// sum is above `limit`.
double scale_to_whole(std::span<double> numbers, double limit = 0x1p53);

}  // namespace bitclimb
