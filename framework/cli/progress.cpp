#include "cli/progress.hpp"

#include "base/errors.hpp"
#include "report/escape.hpp"
#include "report/readable.hpp"
#include "report/wrapping.hpp"
#include "run/presence.hpp"
#include "run/run_state.hpp"

namespace bitclimb::cli {
namespace {

/// As often as the eye can follow. A run that ends sooner shows nothing.
constexpr std::chrono::duration<double> kBetweenLooks(0.1);

double seconds_since(std::chrono::steady_clock::time_point began) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

std::string clock_time(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = static_cast<std::int64_t>(std::min(seconds + 0.5, 1e15));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

/// A line that wrapped could not be rewritten, so the last parts are left out until it fits.
void show_parts(std::vector<std::string> parts) {
  constexpr std::size_t kUnknownWidth = 80;
  const auto room = static_cast<double>(terminal_width(stderr).value_or(kUnknownWidth) - 1);
  while (parts.size() > 1 && width_of(join(parts, " | ")) > room) parts.pop_back();
  show_status(wrapped(join(parts, " | "), room).front());
}

}  // namespace

void ProgressBar::show(std::size_t done, std::size_t all) {
  constexpr std::size_t kLength = 20;
  const double seconds = seconds_since(began_);
  if (!is_shown_ || seconds < next_) return;
  next_ = seconds + kBetweenLooks.count();
  std::vector<std::string> parts = {
      fmt::format("[{:<{}}] {} of {}", std::string(kLength * std::min(done, all) / all, '#'),
                  kLength, done, counted(all, "run"))};
  if (done > 0 && done < all) {
    parts.push_back(
        clock_time(seconds / static_cast<double>(done) * static_cast<double>(all - done)) +
        " left");
  }
  show_parts(std::move(parts));
}

void SolveProgress::start(const Budget& budget) {
  budget_ = budget;
  thread_ = std::jthread([this](const std::stop_token& stop) { keep_showing(stop); });
}

void SolveProgress::stop() {
  if (!thread_.joinable()) return;
  thread_.request_stop();
  thread_.join();
  erase_status();
}

void SolveProgress::attend(const detail::RunState& run) noexcept {
  if (detail::Presence::current() != &run) return;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock) return;
  const detail::Scope& whole = run.scopes().whole();
  if (whole.has_best && (!best_ || whole.best_score > *best_)) best_ = whole.best_score;
  sign_ = merit_sign(run.problem().sense());
  spent_ = std::max(spent_, run.spent_in_all());
  if (const std::string* const label = run.busy) busy_ = *label;
}

void SolveProgress::keep_showing(const std::stop_token& stop) {
  const auto began = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, stop, kBetweenLooks, [&] { return stop.stop_requested(); })) {
    if (can_show_status()) show_parts(parts_after(seconds_since(began)));
  }
}

std::vector<std::string> SolveProgress::parts_after(double seconds) const {
  std::vector<std::string> parts = {!best_ ? "no value yet"
                                    : best_->feasible()
                                        ? "best " + readable::value(sign_ * best_->merit)
                                        : "none feasible yet"};
  double left = budget_.seconds.value_or(INFINITY) - seconds;
  if (budget_.evaluations && spent_ > 0) {
    const double ratio = static_cast<double>(*budget_.evaluations) / static_cast<double>(spent_);
    left = std::min(left, seconds * (ratio - 1));
  }
  parts.push_back(std::isinf(left) ? clock_time(seconds) + " so far"
                                   : clock_time(std::max(left, 0.0)) + " left");
  if (!busy_.empty()) parts.push_back(printable(busy_));
  parts.push_back(readable::grouped(counted(spent_, "evaluation")));
  return parts;
}

}  // namespace bitclimb::cli
