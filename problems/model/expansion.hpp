#pragma once

#include "variables.hpp"

namespace bitclimb::model {

/// A row's terms over columns, which are bits and then products of bits.
struct Sum {
  Decimal constant;
  /// Merged, as by merge_entries().
  std::vector<Entry> columns;
  /// In the objective, a product of two bits is no column. Here its `row` is the lower bit.
  std::vector<Term> pairs;
};

/// Writes out a tableau's variables as their bits. New numbers go into the tableau.
class Expansion {
 public:
  Expansion(Tableau& tableau, const Variables& variables)
      : tableau_(tableau), variables_(variables) {}

  /// It lasts until the next call.
  Sum& of(Index row);
  /// The products that have become columns so far, as in Constraints::products.
  const Sparse<std::uint8_t>& products() const { return products_; }

 private:
  /// Each is twice a bit, plus the value that it must have.
  using Literals = std::u32string;

  void add_factors(Sparse<std::uint8_t>::Line factors, Number coefficient);
  void add_literals(Number coefficient);
  void add_pair(Number coefficient);
  Number times(Number coefficient, const Decimal& factor);

  Tableau& tableau_;
  const Variables& variables_;
  Sum sum_;
  bool is_objective_ = false;
  std::int64_t written_ = 0;
  /// Of the product that is being written out, and the same sorted.
  Literals literals_;
  Literals sorted_;
  Sparse<std::uint8_t> products_;
  std::unordered_map<Literals, Index> product_columns_;
};

}  // namespace bitclimb::model
