#include "experiment/failures.hpp"

#include <algorithm>
#include <tuple>

#include "base/errors.hpp"

namespace bitclimb {
namespace {

/// Messages may differ in every run, by what they quote.
constexpr std::size_t kMostCauses = 3;
/// With this many hangs and no finished run, it is no bad luck.
constexpr std::size_t kMostHangs = 3;

/// One bug gives messages that differ in their numbers.
std::string without_digits(std::string message) {
  std::erase_if(message, [](char c) { return c >= '0' && c <= '9'; });
  return message;
}

}  // namespace

bool Failures::note(const Delivery& delivery) {
  using Ending = Delivery::Ending;
  Tally& tally = tallies_[delivery.task.algorithm];
  tally.has_finished |= delivery.ending == Ending::finished;
  if (delivery.ending != Ending::failed && delivery.ending != Ending::hung) return false;
  ++count_;
  tally.hung += delivery.ending == Ending::hung ? 1 : 0;
  const auto known = std::ranges::find_if(tally.causes, [&](const Cause& cause) {
    return without_digits(cause.error) == without_digits(delivery.error);
  });
  if (known != tally.causes.end()) {
    ++known->runs;
    const auto order = [](const Task& task) { return std::tie(task.run, task.problem); };
    if (order(delivery.task) < order(known->first))
      *known = {delivery.error, delivery.task, known->runs};
    return false;
  }
  if (tally.causes.size() == kMostCauses) {
    ++tally.of_other_causes;
    return false;
  }
  tally.causes.push_back({delivery.error, delivery.task, 1});
  return true;
}

bool Failures::gives_up(const Task& task) {
  Tally& tally = tallies_[task.algorithm];
  // Only once it has met every problem, as it may hang on some alone.
  if (tally.has_finished || tally.hung < kMostHangs || task.run == 1) return false;
  ++tally.untried;
  ++count_;
  return true;
}

std::string Failures::name_of(const Task& task) const {
  return fmt::format("run {} of {} on {}", task.run, quote(config_.algorithms[task.algorithm].name),
                     quote(config_.problems[task.problem].name));
}

std::string Failures::summary() const {
  if (count_ == 0) return "";
  std::string text = counted(count_, "run") + " failed, and the results are those of the others:";
  for (const auto& [algorithm, tally] : tallies_) {
    for (const Cause& cause : tally.causes) {
      text += fmt::format("\n  {}{}: {}", name_of(cause.first),
                          cause.runs > 1 ? fmt::format(", and {} more", cause.runs - 1) : "",
                          cause.error);
    }
    const std::string name = quote(config_.algorithms[algorithm].name);
    if (tally.of_other_causes > 0) {
      text +=
          fmt::format("\n  {} of {}: other causes", counted(tally.of_other_causes, "run"), name);
    }
    if (tally.untried > 0) {
      text += fmt::format("\n  {} of {}: not tried, after those that hung",
                          counted(tally.untried, "run"), name);
    }
  }
  return text;
}

}  // namespace bitclimb
