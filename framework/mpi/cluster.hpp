#pragma once

#include <memory>
#include <optional>
#include <string>

namespace bitclimb {

/// The processes of one job, which pass messages. One thread at a time may use it, and the one that
/// joined must end it, which waits for all the others.
class Cluster {
 public:
  struct Message {
    int sender;
    std::string text;
  };

  virtual ~Cluster() = default;
  /// From 0 to size() - 1.
  virtual int rank() const = 0;
  virtual int size() const = 0;

  // Neither waits. Messages from one sender keep their order, and a long one moves on only while
  // its sender calls receive().

  virtual void send(int receiver, const std::string& text) = 0;
  virtual std::optional<Message> receive() = 0;

  /// It will end without waiting, since some of the others may be dead.
  virtual void desert() = 0;
};

/// Joins the MPI job. Throws InputError when this build has no MPI.
std::unique_ptr<Cluster> join_cluster();

/// What the MPI module exports as `bitclimb_cluster`.
struct ClusterModule {
  std::unique_ptr<Cluster> (*join)();
};

}  // namespace bitclimb
