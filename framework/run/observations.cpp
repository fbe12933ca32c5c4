#include "run/observations.hpp"

#include <cmath>

namespace bitclimb::detail {
namespace {

/// About as many as a figure has pixels across. A full trace is thinned to half.
constexpr std::size_t kMostReadings = 512;

template <class Map>
auto& entry_of(Map& map, std::string_view name) {
  const auto found = map.find(name);
  return found != map.end() ? found->second : map[std::string(name)];
}

}  // namespace

void Observations::count(std::string_view name, double amount) {
  double& total = entry_of(counts_, name);
  if (std::isfinite(total + amount)) total += amount;
}

bool Observations::wants(std::string_view name, std::uint64_t evaluations) const {
  const auto found = traces_.find(name);
  return found == traces_.end() ||
         evaluations >= found->second.readings.back().evaluations + found->second.spacing;
}

void Observations::add(std::string_view name, Result::Reading reading) {
  if (!std::isfinite(reading.value)) return;
  Trace& trace = entry_of(traces_, name);
  std::vector<Result::Reading>& readings = trace.readings;
  readings.push_back(reading);
  if (readings.size() < kMostReadings) return;
  trace.spacing = 1 + (reading.evaluations - readings.front().evaluations) / (kMostReadings / 2);
  std::size_t kept = 1;
  for (const Result::Reading& later : readings) {
    if (later.evaluations >= readings[kept - 1].evaluations + trace.spacing) {
      readings[kept++] = later;
    }
  }
  readings.resize(kept);
}

void Observations::add_counts_of(const Observations& other) {
  for (const auto& named : other.counts_) count(named.first, named.second);
}

void Observations::copy_to(Result& result) const {
  result.counts = counts_;
  for (const auto& named : traces_) result.traces[named.first] = named.second.readings;
}

}  // namespace bitclimb::detail
