#pragma once

#include <bitclimb/problem.hpp>
#include <cstdint>
#include <set>

namespace bitclimb::detail {

/// Notices a generator that draws from `Random(seed)`. A search with that seed would draw the same
/// numbers, and so might start at a planted optimum; it is given another stream.
class SeedWatch {
 public:
  /// Watches this thread, for as long as it lives.
  SeedWatch();
  SeedWatch(const SeedWatch&) = delete;
  SeedWatch& operator=(const SeedWatch&) = delete;
  ~SeedWatch();

  static void note(std::uint64_t seed);
  /// Lets a problem that was just made remember the seeds that were noted.
  void mark(Problem& problem) const;
  static bool was_generated_from(const Problem& problem, std::uint64_t seed);

 private:
  SeedWatch* outer_;
  std::set<std::uint64_t> seeds_;
};

}  // namespace bitclimb::detail
