#pragma once

#include <exception>

namespace bitclimb {

namespace detail {
class RunState;
}

/// Runs of the same problem in other processes, with which a run shares what it finds.
class Partners {
 public:
  virtual ~Partners() = default;

  /// Wherever the run's own threads have merged their findings, or would if it had several. It may
  /// wait, and gives the run their best.
  virtual void meet(detail::RunState& run) = 0;
  /// After the search, which failed if `error` is set. It waits for theirs to end, gives the run
  /// all that they found, and sets `error` if one of them failed.
  virtual void part(detail::RunState& run, std::exception_ptr& error) = 0;
};

}  // namespace bitclimb
