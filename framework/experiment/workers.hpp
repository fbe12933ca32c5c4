#pragma once

#include <list>
#include <optional>

#include "experiment/delivery.hpp"
#include "os/channel.hpp"

namespace bitclimb {

/// Child processes that perform an experiment's tasks, so that a plugin which crashes or hangs
/// takes only its own run with it. They share the problems' memory, and are started at need.
/// One thread must make, use and destroy it.
class Workers {
 public:
  /// The children close `private_descriptor`, if it is one.
  Workers(const Experiment& experiment, std::size_t most, int private_descriptor = -1);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  std::size_t busy() const { return busy_; }
  bool has_room() const { return busy_ < most_; }

  /// There must be room.
  void start(const Task& task);
  /// Waits for a task to end; one must be under way. It passes on this process's interrupt.
  Delivery wait();

 private:
  struct Worker {
    int id = 0;
    Channel channel;
    std::optional<Task> task;
    bool interrupted = false;
  };
  using Place = std::list<Worker>::iterator;

  Place hire();
  Delivery collect(Place worker);
  /// Returns its status.
  int dismiss(Place worker);

  const Experiment& experiment_;
  std::size_t most_;
  int private_descriptor_;
  std::list<Worker> workers_;
  std::size_t busy_ = 0;
};

}  // namespace bitclimb
