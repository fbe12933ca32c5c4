#pragma once

#include <bitclimb/result.hpp>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace bitclimb::detail {

/// What the components of a run count and trace. Numbers that are not finite are dropped.
class Observations {
 public:
  void count(std::string_view name, double amount);
  /// False while a reading would be too near the last one.
  bool wants(std::string_view name, std::uint64_t evaluations) const;
  void add(std::string_view name, Result::Reading reading);

  void add_counts_of(const Observations& other);
  /// `place` gives each reading's evaluations in this run.
  template <class Place>
  void add_traces_of(const Observations& other, Place place) {
    for (const auto& named : other.traces_) {
      for (Result::Reading reading : named.second.readings) {
        reading.evaluations = place(reading.evaluations);
        if (wants(named.first, reading.evaluations)) add(named.first, reading);
      }
    }
  }

  void copy_to(Result& result) const;

 private:
  struct Trace {
    std::vector<Result::Reading> readings;
    /// The fewest evaluations between two readings. It grows with the run.
    std::uint64_t spacing = 0;
  };

  std::map<std::string, double, std::less<>> counts_;
  std::map<std::string, Trace, std::less<>> traces_;
};

}  // namespace bitclimb::detail
