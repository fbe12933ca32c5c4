#include "os/ticker.hpp"

#include <pthread.h>

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace bitclimb {
namespace {

class Ticker {
 public:
  /// It is never destroyed, since other threads may search on while the process exits. A forked
  /// child lacks its thread, and so makes another.
  static Ticker& instance() {
    static std::atomic<Ticker*> current = [] {
      pthread_atfork(nullptr, nullptr, [] { current = nullptr; });
      return nullptr;
    }();
    Ticker* found = current;
    if (found != nullptr) return *found;
    auto made = std::make_unique<Ticker>();
    if (!current.compare_exchange_strong(found, made.get())) return *found;
    return *made.release();
  }
  void add(detail::Cursor& cursor) {
    const std::scoped_lock lock(mutex_);
    cursors_.push_back(&cursor);
    wake_.notify_one();
  }
  void remove(detail::Cursor& cursor) {
    const std::scoped_lock lock(mutex_);
    std::erase(cursors_, &cursor);
  }

 private:
  void tick(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, stop, [&] { return !cursors_.empty(); }) && !stop.stop_requested()) {
      for (detail::Cursor* cursor : cursors_)
        cursor->next_check.store(0, std::memory_order_relaxed);
      lock.unlock();
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      lock.lock();
    }
  }

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::vector<detail::Cursor*> cursors_;
  std::jthread thread_{[this](const std::stop_token& stop) { tick(stop); }};
};

}  // namespace

Ticking::Ticking(detail::Cursor& cursor) : cursor_(cursor) { Ticker::instance().add(cursor); }
Ticking::~Ticking() { Ticker::instance().remove(cursor_); }

}  // namespace bitclimb
