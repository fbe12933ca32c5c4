#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "mpi/cluster.hpp"
#include "mpi/message.hpp"

namespace bitclimb {

/// A thread that carries messages between this rank and all others, while the search goes on.
class MessageThread {
 public:
  /// What has come from one rank.
  struct Heard {
    std::optional<RankMessage> greeting;
    /// Only the latest.
    std::optional<RankMessage> news;
    std::deque<RankMessage> meetings;
    std::optional<RankMessage> farewell;
  };
  /// By rank. Each hears itself too.
  using Post = std::vector<Heard>;

  explicit MessageThread(Cluster& cluster);

  // Any thread may call these.

  /// News replaces any that has not left yet.
  void announce(RankMessage message);
  /// Calls `is_enough` under the lock, about every millisecond, until it says so.
  void read_until(const std::function<bool(Post&)>& is_enough);
  /// Whether a farewell has come that ends the run.
  bool has_heard_the_end() const { return has_heard_the_end_; }

 private:
  void carry(const std::stop_token& stop);
  void file(int sender, RankMessage message);

  Cluster& cluster_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::vector<RankMessage> outbox_;
  std::optional<RankMessage> news_;
  Post post_;
  std::atomic<bool> has_heard_the_end_ = false;
  std::jthread thread_;
};

}  // namespace bitclimb
