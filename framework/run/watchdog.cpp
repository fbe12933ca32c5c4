#include "run/watchdog.hpp"

#include <bitclimb/text.hpp>
#include <cstdio>
#include <cstdlib>

#include "run/crash.hpp"
#include "run/run_state.hpp"

namespace bitclimb {
namespace {

constexpr std::chrono::duration<double> kTick(0.02);
/// How long a search may outlast its time: far more than a sound one needs on a busy machine.
constexpr double kGraceSeconds = 1;
constexpr double kGraceSecondsForEachBit = 1e-6;
/// One evaluation may be slow, but not this many times the limit within which others finished.
constexpr double kLimitsForOneEvaluation = 10;
constexpr double kUsualPatience = 60;

constinit std::atomic<Watchdog*> on_duty = nullptr;

}  // namespace

double Watchdog::patience() {
  const char* const setting = std::getenv("BITCLIMB_PATIENCE");
  if (setting == nullptr || *setting == '\0') return kUsualPatience;
  const std::optional<double> seconds = parse_number(setting);
  if (!seconds || *seconds <= 0) {
    throw InputError("BITCLIMB_PATIENCE: expected a positive number of seconds, found {}",
                     quote(setting));
  }
  return *seconds;
}

Watchdog::Watchdog(LastWords last_words)
    : last_words_(std::move(last_words)),
      thread_([this](const std::stop_token& stop) { watch(stop); }) {
  detail::catch_crashes();
  on_duty = this;
}

Watchdog::~Watchdog() { on_duty = nullptr; }

void Watchdog::enter(detail::RunState& run) {
  Watchdog* const self = on_duty;
  if (self == nullptr) return;
  give_thread_a_signal_stack();
  const std::scoped_lock lock(self->mutex_);
  if (self->wards_.empty()) detail::set_crash_suspect(&run);
  self->wards_.push_back({&run});
  detail::catch_exits(self->wards_.size());
}

void Watchdog::leave(const detail::RunState& run) {
  Watchdog* const self = on_duty;
  if (self == nullptr) return;
  const std::scoped_lock lock(self->mutex_);
  std::erase_if(self->wards_, [&](const Ward& ward) { return ward.run == &run; });
  if (self->wards_.empty()) detail::set_crash_suspect(nullptr);
}

void Watchdog::watch(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, stop, kTick, [&] { return stop.stop_requested(); })) {
    if (wards_.empty()) continue;
    if (const std::optional<detail::Crash> crash = detail::find_crash()) {
      abandon(std::make_exception_ptr(std::runtime_error(crash->message)), !crash->in_problem);
    }
    // A run that has workers is only waiting for them.
    for (Ward& ward : std::span(wards_).subspan(wards_.size() > 1 ? 1 : 0)) examine(ward);
  }
}

void Watchdog::examine(Ward& ward) {
  detail::RunState& run = *ward.run;
  const bool in_problem = run.evaluation().is_busy();
  const auto give_up = [&](const std::string& cause) {
    const Hang hang(fmt::format("{} failed: {}", detail::label_of_busy(run), cause));
    abandon(std::make_exception_ptr(hang), !in_problem);
  };

  const std::uint64_t pulse = run.pulse;
  const bool is_alive = std::exchange(ward.pulse, pulse) != pulse || in_problem;
  ward.silent = is_alive ? 0 : ward.silent + kTick.count();
  const std::optional<double> limit = run.budget().seconds;
  if (!limit && ward.silent > patience_) {
    give_up(fmt::format("it evaluated nothing for {} s (BITCLIMB_PATIENCE), and was stopped; {}",
                        patience_, Hang::kAdvice));
  }

  if (!run.is_over()) return;
  (in_problem ? ward.overdue_in_problem : ward.overdue) += kTick.count();
  const auto bits = static_cast<double>(run.problem().size());
  if (ward.overdue > kGraceSeconds + kGraceSecondsForEachBit * bits) {
    give_up(fmt::format("it went on past the end of the run, and was stopped; {}", Hang::kAdvice));
  }
  if (limit && ward.overdue_in_problem > std::max(patience_, kLimitsForOneEvaluation * *limit) &&
      run.scopes().whole().has_best) {
    give_up("an evaluation went on long past the end of the run, and was stopped");
  }
}

// The lock stays held, so no thread can leave its run while the result is read.
void Watchdog::abandon(const std::exception_ptr& error, bool problem_is_sound) {
  halt_runs();
  std::this_thread::sleep_for(kTick);
  int status = 1;
  try {
    detail::RunState& run = *wards_.front().run;
    run.thread_pool().end_shift();
    Execution execution{run.unverified_result(), error};
    if (problem_is_sound && execution.has_solution()) {
      run.verify_best(execution.result);
      run.complete(execution.result);
    }
    execution.result.stop = StopReason::interrupted;
    status = last_words_(execution);
  } catch (...) {
    fmt::print(stderr, "error: {}\nerror: {}\n", message_of(error),
               message_of(std::current_exception()));
  }
  std::fflush(stdout);
  std::_Exit(status);
}

}  // namespace bitclimb
