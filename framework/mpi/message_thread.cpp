#include "mpi/message_thread.hpp"

namespace bitclimb {
namespace {

/// MPI's own waits spin, which would take a core from the searches.
constexpr std::chrono::microseconds kPauseBetweenPolls(500);
/// A search may improve a million times a second, and a death may lose this much.
constexpr std::chrono::milliseconds kPauseBetweenNews(20);

}  // namespace

MessageThread::MessageThread(Cluster& cluster)
    : cluster_(cluster),
      post_(static_cast<std::size_t>(cluster.size())),
      thread_([this](const std::stop_token& stop) { carry(stop); }) {}

void MessageThread::announce(RankMessage message) {
  const std::scoped_lock lock(mutex_);
  if (message.kind == RankMessage::Kind::news) {
    news_ = std::move(message);
    return;
  }
  outbox_.push_back(std::move(message));
  changed_.notify_all();
}

void MessageThread::read_until(const std::function<bool(Post&)>& is_enough) {
  std::unique_lock lock(mutex_);
  while (!is_enough(post_)) changed_.wait_for(lock, 2 * kPauseBetweenPolls);
}

void MessageThread::file(int sender, RankMessage message) {
  const std::scoped_lock lock(mutex_);
  Heard& heard = post_.at(static_cast<std::size_t>(sender));
  if (message.totals.ends_the_run) has_heard_the_end_ = true;
  if (message.kind == RankMessage::Kind::greeting) {
    heard.greeting = std::move(message);
  } else if (message.kind == RankMessage::Kind::news) {
    heard.news = std::move(message);
  } else if (message.kind == RankMessage::Kind::meeting) {
    heard.meetings.push_back(std::move(message));
  } else {
    heard.farewell = std::move(message);
  }
  changed_.notify_all();
}

void MessageThread::carry(const std::stop_token& stop) {
  auto news_due = std::chrono::steady_clock::now();
  while (!stop.stop_requested()) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, stop, kPauseBetweenPolls, [&] { return !outbox_.empty(); });
    std::vector<RankMessage> leaving = std::exchange(outbox_, {});
    // Nothing may follow a farewell, since nobody would receive it.
    const bool is_over = post_.at(static_cast<std::size_t>(cluster_.rank())).farewell.has_value();
    if (const auto now = std::chrono::steady_clock::now(); news_ && now >= news_due && !is_over) {
      leaving.insert(leaving.begin(), std::move(*news_));
      news_.reset();
      news_due = now + kPauseBetweenNews;
    }
    lock.unlock();
    for (RankMessage& message : leaving) {
      const std::string bytes = message.pack();
      for (int rank = 0; rank < cluster_.size(); ++rank) {
        if (rank != cluster_.rank()) cluster_.send(rank, bytes);
      }
      file(cluster_.rank(), std::move(message));
    }
    while (const std::optional<Cluster::Message> message = cluster_.receive()) {
      file(message->sender, RankMessage::unpack(message->text));
    }
  }
}

}  // namespace bitclimb
