#include "run/presence.hpp"

#include <utility>

#include "run/run_state.hpp"
#include "run/watchdog.hpp"

namespace bitclimb::detail {
namespace {

thread_local RunState* present = nullptr;

}  // namespace

Presence::Presence(RunState& run) : run_(run), outer_(std::exchange(present, &run)) {
  Watchdog::enter(run);
}

Presence::~Presence() {
  Watchdog::leave(run_);
  present = outer_;
}

RunState* Presence::current() { return present; }

Busy::Busy(const std::string& label) : run_(present) {
  if (run_ == nullptr) return;
  outer_ = run_->busy.load(std::memory_order_relaxed);
  run_->busy.store(&label, std::memory_order_release);
}

Busy::~Busy() {
  if (run_ != nullptr) run_->busy.store(outer_, std::memory_order_release);
}

}  // namespace bitclimb::detail
