#pragma once

#include <atomic>

namespace bitclimb {

namespace detail {
class RunState;
}

/// Watches one run for a program that has other things to see to, and can end it as a signal would.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  /// Called about every millisecond or more often, on any of the run's threads, and among them on
  /// the one that started it. Only that one may read `run`.
  virtual void attend(const detail::RunState& run) noexcept = 0;

  /// From any thread.
  void call_off() { has_called_off_ = true; }
  bool has_called_off() const { return has_called_off_; }

 private:
  std::atomic<bool> has_called_off_ = false;
};

}  // namespace bitclimb
