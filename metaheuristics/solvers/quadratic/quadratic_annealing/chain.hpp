#pragma once

#include <vector>

#include "schedule.hpp"

namespace bitclimb::annealing {

/// What a flip of each bit does to the losses of the others, in whole numbers. As in Model, each
/// loss has a scale of its own.
class Couplings {
 public:
  Couplings(const QuadraticForm& form, const Poll& poll);

  const QuadraticForm& form() const { return form_; }
  /// Of setting each bit, when all are 0. Padded for the kernels.
  const std::vector<std::int32_t>& losses_at_zero() const { return losses_at_zero_; }
  /// `sign` is 1 when the bit becomes 1, and -1 when it becomes 0.
  void spread(Index bit, int sign, std::int32_t* losses) const;
  /// Whether those are the losses at `x`, up to rounding.
  bool agree(const Bits& x, std::span<const std::int32_t> losses) const;

 private:
  const QuadraticForm& form_;
  std::vector<double> scales_;
  /// Of a row, when `weights_` is a whole matrix; 0 when it is parallel to the form's.
  std::size_t row_length_ = 0;
  std::vector<std::int16_t> weights_;
  std::vector<std::int32_t> losses_at_zero_;
};

/// One solution that keeps every bit's loss up to date. A sweep then costs little beyond its flips,
/// which on a dense problem is far less than summing each row.
class Chain {
 public:
  Chain(const Couplings& couplings, const Bits& start, Run& run);

  void anneal(Cooling cooling);
  /// Takes single flips while they gain by the exact weights.
  void polish();
  void move_to(const Bits& x);
  const Bits& bits() const { return bits_; }

 private:
  void flip(Index bit);

  const Couplings& couplings_;
  Run& run_;
  Bits bits_;
  std::vector<std::int32_t> losses_;
  /// -1 for each 1.
  std::vector<std::int32_t> masks_;
  Audit audit_;
};

}  // namespace bitclimb::annealing
