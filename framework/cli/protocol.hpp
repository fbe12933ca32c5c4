#pragma once

#include <bitclimb/decimal.hpp>
#include <bitclimb/result.hpp>
#include <mutex>
#include <optional>

namespace bitclimb::cli {

/// Speaks a competition's protocol on standard output: lines `o`, `s` and `v`.
class Protocol {
 public:
  /// The MaxSAT Evaluation, or the pseudo-Boolean competition.
  enum class Kind { maxsat, pb };

  /// For the time in which the instance is read, when no run could notice a signal.
  static void answer_unknown_on_signals();

  /// Throws InputError for a problem that the protocol has no words for.
  Protocol(Kind kind, const Problem& problem);

  /// From any thread.
  void improve(const Improvement& step, const std::optional<Decimal>& in_full);
  /// Prints the answer, and returns the protocol's exit status.
  int finish(const Result& result);

 private:
  std::string values_of(const Bits& solution) const;

  Kind kind_;
  const Problem& problem_;
  bool has_objective_ = true;
  std::mutex mutex_;
  std::optional<Decimal> value_;
};

}  // namespace bitclimb::cli
