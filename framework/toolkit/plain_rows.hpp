#pragma once

#include <bitclimb/constraints.hpp>

namespace bitclimb {

/// Collects hard rows in their plainest form, each once.
class PlainRows {
 public:
  /// For up to that many rows and coefficients.
  PlainRows(std::size_t rows, std::size_t entries);

  void add(Index bit, std::int64_t coefficient) {
    bits_.push_back(bit);
    values_.push_back(coefficient);
  }
  /// A limit that the row does not need is -kNoLimit or kNoLimit. False if it cannot hold.
  bool end_row(std::int64_t lower, std::int64_t upper);

  Constraints take(std::size_t bits) &&;

 private:
  void saturate();
  void divide();
  /// Returns the row that is already there with these coefficients, or else the new one.
  Index find_or_store();

  // The row being added.
  std::vector<Index> bits_;
  std::vector<std::int64_t> values_;
  std::int64_t lower_ = 0;
  std::int64_t upper_ = 0;

  Sparse<std::int64_t> rows_;
  std::vector<std::int64_t> lowers_;
  std::vector<std::int64_t> uppers_;
  /// A hash table of the rows, numbered from 1.
  std::vector<Index> table_;
};

}  // namespace bitclimb
