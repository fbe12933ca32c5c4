#pragma once

#include <bitclimb/decimal.hpp>
#include <bitclimb/result.hpp>
#include <mutex>
#include <optional>

namespace bitclimb::cli {

/// Speaks the MaxSAT Evaluation's protocol on standard output.
class MaxSatOutput {
 public:
  /// For the time in which the instance is read, when no run could notice a signal.
  static void answer_unknown_on_signals();

  /// Throws InputError unless the problem is to minimise the cost of clauses.
  explicit MaxSatOutput(const Problem& problem);

  /// From any thread.
  void improve(const Improvement& step, const std::optional<Decimal>& in_full);
  /// Prints the answer, and returns the protocol's exit status.
  int finish(const Result& result);

 private:
  const Problem& problem_;
  std::mutex mutex_;
  std::optional<Decimal> cost_;
};

}  // namespace bitclimb::cli
