#pragma once

#include <atomic>
#include <bitclimb/bits.hpp>
#include <bitclimb/budget.hpp>
#include <cstdint>
#include <optional>

namespace bitclimb::detail {

class RunState;

/// Calls a black box again at the best solution, once early in the run and once at its end. A
/// second value shows the EvaluationCache that the objective is noisy. The calls count as
/// evaluations, but only at the end, so that they do not change the path of the search. A run's
/// threads share one.
class Confirmation {
 public:
  explicit Confirmation(const Budget& budget);

  /// The evaluations that are left to the search.
  std::uint64_t search_limit() const { return search_limit_; }
  /// The count after `spent` at which the early call is due, or else a count that is never reached.
  std::uint64_t next_probe(std::uint64_t spent) const;
  /// Makes the early call, on the first thread that asks once it is due.
  void probe_if_due(RunState& state);
  /// Whether noise has shown itself, or the time that is left is needed for the last call.
  bool ends_search(const RunState& state) const;

  /// For a solution whose value a journal gave, and a real call has confirmed.
  void note_confirmed(Bits solution) { confirmed_ = std::move(solution); }
  /// Makes the last call. If there is noise, its outcome becomes the run's one measurement.
  void finish(RunState& state);

 private:
  double seconds_per_call(const RunState& state) const;
  bool is_short_of_time(const RunState& state) const;

  std::uint64_t held_ = 0;
  std::uint64_t search_limit_;
  std::uint64_t probe_at_;
  std::optional<double> seconds_;
  std::atomic<bool> wants_probe_ = true;
  std::atomic<double> probe_seconds_ = 0;
  std::atomic<std::uint64_t> calls_ = 0;
  std::optional<Bits> confirmed_;
};

}  // namespace bitclimb::detail
