#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace bitclimb::detail {

/// The part of a run that Solution::gain reads inline. Not part of the SDK's promise.
struct Cursor {
  std::uint64_t spent = 0;
  /// The count at which the run next checks its budget. Another thread lowers it as time passes.
  std::atomic<std::uint64_t> next_check = 0;
  /// Identifies the solution that the evaluator is at.
  std::uint64_t stamp = 0;
  /// For each bit, the stamp at which its flip was last looked at.
  std::uint64_t* looked_at = nullptr;
  const double* table = nullptr;
  std::size_t table_size = 0;
  double factor = 1;
  /// The gain that leads from the current solution to the best one.
  double margin = 0;
  double violation_weight = 0;

  bool due() const { return spent >= next_check.load(std::memory_order_relaxed); }
};

}  // namespace bitclimb::detail
