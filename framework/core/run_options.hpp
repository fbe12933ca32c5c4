#pragma once

#include <bitclimb/budget.hpp>
#include <bitclimb/result.hpp>
#include <functional>
#include <optional>

namespace bitclimb {

struct RunOptions {
  Budget budget{};
  std::uint64_t seed = 1;
  std::size_t threads = 1;
  /// Evaluated first, so that the algorithm starts from it.
  std::optional<Bits> start{};
  /// Hears of improvements as they come. With several threads, calls overlap and some are stale.
  std::function<void(const Improvement&)> on_improvement{};
  /// Keeps what the components count and trace.
  bool trace = false;
  /// Lets the search draw the numbers that generated its problem, to replay a run of 0.1.0.
  bool may_share_stream = false;
};

}  // namespace bitclimb
