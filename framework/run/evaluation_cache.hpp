#pragma once

#include <atomic>
#include <bitclimb/black_box.hpp>
#include <bitclimb/result.hpp>
#include <functional>
#include <memory>
#include <mutex>

#include "run/journal.hpp"
#include "run/point_table.hpp"
#include "run/tallies.hpp"

namespace bitclimb::detail {

/// Whether two values of one solution differ by more than the order of a sum explains.
bool are_different(Score a, Score b);

/// The books of a run whose objective is called in full, which all of its threads share. It knows
/// which calls need not be made, and what those that were made gave.
class EvaluationCache {
 public:
  /// The journal may be null.
  EvaluationCache(const Problem& problem, std::shared_ptr<CallJournal> journal);

  /// Of the solutions that are the same to the objective, the one that stands for all. It is `x`,
  /// or else is put in `spare`.
  const Bits& canonical(const Bits& x, Bits& spare) const {
    return coding_ == nullptr ? x : spare = coding_->canonical(x);
  }
  bool is_noisy() const { return is_noisy_; }
  /// Any other problem may have a violation of any size.
  bool has_value(Score score) const { return black_box_ == nullptr || score.has_value(); }
  /// Whether `x` breaks a declared constraint. If so, the outcome that stands for a value there.
  std::optional<Outcome> refusal_of(const Bits& x) const;

  // These take canonical solutions.

  /// The outcome, if no call is needed. `reuse` takes an earlier one, as a cache does.
  std::optional<Outcome> answer(const Bits& x, bool reuse);
  /// Enters what a call gave, and returns the outcome that the run is to see.
  Outcome enter(const Bits& x, Outcome given, bool reuse);
  /// Counts a call that is not to be entered, and returns the outcome that the run is to see.
  Outcome count_call(Outcome given);
  bool is_cached() const { return is_cached_; }
  /// Null if there is none.
  CallJournal* journal() const { return journal_.get(); }
  Score score_of(Outcome outcome) const {
    return {merit_sign(problem_.sense()) * outcome.value, outcome.violation};
  }

  /// From now on, two values for one solution count as noise, and `alert` hears of the first pair.
  void watch_for_noise(std::function<void()> alert) { alert_ = std::move(alert); }
  /// Takes note if these two scores of one solution show noise.
  void compare(Score earlier, Score later);
  bool noise_shown() const { return noise_shown_; }
  /// Such as "the objective gave both 3 and 4 for one solution".
  std::string describe_noise() const;
  /// Whether each solution that was looked at has its one true value.
  bool can_prove() const;
  /// See MisalignedValues.
  void note_misalignment() { is_misaligned_ = true; }
  bool is_misaligned() const { return is_misaligned_; }

  /// The solutions of the journal that the run has not come to, with their outcomes; none if they
  /// are noisy. The journal answers no call after this.
  std::vector<std::pair<Bits, Outcome>> take_rest_of_journal();
  std::vector<Tally> most_promising(std::size_t count) const;
  void copy_counts_to(Result& result) const;
  /// Why no solution has a value, if that is so.
  std::string explain_no_value() const;

 private:
  Outcome note(const Bits& x, Outcome outcome, bool reuse);
  bool keeps_points(bool reuse) const;
  bool has_failed(Outcome given) const;

  const Problem& problem_;
  const BlackBox* black_box_;
  const Coding* coding_ = nullptr;
  const Constraints* constraints_;
  bool is_noisy_ = false;
  bool is_cached_ = false;
  bool is_expensive_ = false;
  std::shared_ptr<CallJournal> journal_;

  mutable std::mutex mutex_;
  PointTable<Outcome> known_;
  Tallies tallies_;
  /// It stands still once there is no more to watch for.
  std::atomic<std::uint64_t> calls_ = 0;
  std::uint64_t failed_ = 0;
  std::function<void()> alert_;
  std::atomic<bool> noise_shown_ = false;
  /// Written once, by the thread that sets `noise_shown_`.
  std::pair<Score, Score> noisy_pair_;
  std::atomic<bool> is_misaligned_ = false;
};

}  // namespace bitclimb::detail
