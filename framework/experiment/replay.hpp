#pragma once

#include "config/config.hpp"
#include "experiment/results.hpp"

namespace bitclimb {

struct Replay {
  Record record;
  /// Null when the folder lacks that run.
  const Result* stored = nullptr;

  bool matches() const;
};

/// Repeats a run in this process. `config` is the folder's, cut down to one problem and one
/// algorithm. Throws InputError if it would not be the same run.
Replay replay(const Results& results, Config config, std::uint64_t run, bool trace);

}  // namespace bitclimb
