#pragma once

#include <bitclimb/run.hpp>
#include <vector>

#include "cooling.hpp"

namespace bitclimb::annealing {

/// A quadratic form as the sweep kernel reads it.
///
/// Each row is scaled by the size of its own weights. So any weights fit in 16 bits, and each bit
/// has a temperature in proportion to its typical gain: a hub then freezes together with its
/// neighbours, and not long before them, which matters greatly on graphs of uneven degree.
class Model {
 public:
  /// Some rows that take a small fraction of a millisecond, so that a run can stop between them.
  struct Block {
    std::size_t first_row;
    std::size_t first_edge;
    std::size_t rows;
  };

  Model(const QuadraticForm& form, Run& run);

  const QuadraticForm& form() const { return form_; }
  bool is_cut() const { return is_cut_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  /// How many sweeps a block should get at a time, while it is in the cache. More than one only in
  /// a large model whose blocks barely interact.
  std::size_t visits() const { return visits_; }
  std::span<const Row> rows(const Block& block) const {
    return {rows_.data() + block.first_row, block.rows};
  }
  const Edge* edges(const Block& block) const { return edges_.data() + block.first_edge; }

 private:
  void add_row(Index bit, double heat);

  const QuadraticForm& form_;
  bool is_cut_;
  std::vector<Row> rows_;
  std::vector<Edge> edges_;
  std::vector<Block> blocks_;
  std::size_t visits_ = 1;
};

}  // namespace bitclimb::annealing
