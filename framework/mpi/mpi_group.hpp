// Solves one problem on all the ranks of an MPI job. Each runs the whole algorithm, with a seed and
// a share of the evaluations of its own. No rank is special until the end, so any may die.
#pragma once

#include "mpi/message_thread.hpp"
#include "run/execute.hpp"
#include "run/observer.hpp"
#include "run/partners.hpp"

namespace bitclimb {

class MpiGroup final : private Partners, private Observer {
 public:
  /// Throws InputError when this build has no MPI.
  MpiGroup() = default;
  MpiGroup(const MpiGroup&) = delete;
  MpiGroup& operator=(const MpiGroup&) = delete;
  ~MpiGroup() override;

  /// Whether this rank is the one to address the user: the first that is sound and alive.
  bool speaks() const { return speaker_ == cluster_->rank(); }

  /// Turns the options of the whole run into this rank's. Throws InputError.
  void enlist(const Problem& problem, const Spec& algorithm, RunOptions& options);
  /// Waits until all have enlisted. Throws InputError if one could not, or has another task.
  void begin();
  /// Instead of begin(), if it has not been called.
  void withdraw(const std::string& error);
  bool has_begun() const { return has_begun_; }

  /// For a Watchdog's last words, which the search has not lived to see.
  void report_crash(const Execution& execution);
  /// Turns the counts of this rank into those of all.
  void add_up(Result& result) const;

 private:
  void attend(const detail::RunState& run) noexcept override;
  void meet(detail::RunState& run) override;
  void part(detail::RunState& run, std::exception_ptr& error) override;

  void hear_of(const Improvement& step, const Bits& bits);
  std::vector<RankMessage> greet(RankMessage own);
  /// Returns the last word of each rank.
  std::vector<RankMessage> take_leave(RankMessage own);

  std::unique_ptr<Cluster> cluster_ = join_cluster();
  MessageThread messages_{*cluster_};
  std::string digest_;
  double sign_ = 1;
  /// Ranks then wait for each other at meetings, and hear nothing else, so that a seed repeats.
  bool is_counted_ = false;
  bool has_begun_ = false;
  bool has_lost_a_rank_ = false;
  int speaker_ = 0;
  std::optional<Score> met_with_;
  RankMessage::Totals totals_;

  std::mutex mutex_;
  std::optional<Score> announced_;
};

}  // namespace bitclimb
