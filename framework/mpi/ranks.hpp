// Spreads an experiment over the ranks of an MPI job. Rank 0 alone writes; every rank works.
#pragma once

#include <functional>
#include <memory>

#include "experiment/scheduler.hpp"
#include "mpi/cluster.hpp"

namespace bitclimb {

class Ranks {
 public:
  /// Joins the job. Throws InputError when this build has no MPI.
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// Rank 0 dismisses the others, also when it leaves by an error.
  ~Ranks();

  bool leads() const { return cluster_->rank() == 0; }

  /// On rank 0: hands out tasks as ranks come free, and does `jobs` at once itself.
  void lead(const Experiment& experiment, Scheduler& scheduler, std::size_t jobs);
  /// On the others: performs tasks until dismissed. The experiment is loaded at the first task,
  /// so that bad input is reported once, by rank 0.
  void follow(const std::function<Experiment()>& load);

 private:
  Cluster::Message wait();

  std::unique_ptr<Cluster> cluster_;
};

}  // namespace bitclimb
