#pragma once

#include <memory>
#include <optional>
#include <string>

namespace bitclimb {

/// The processes of one job, which pass messages. Only the thread that joined may use it.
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
  virtual void send(int receiver, const std::string& text) = 0;
  /// Does not wait.
  virtual std::optional<Message> receive() = 0;
};

/// What the MPI module exports as `bitclimb_cluster`.
struct ClusterModule {
  std::unique_ptr<Cluster> (*join)();
};

}  // namespace bitclimb
