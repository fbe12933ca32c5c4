#pragma once

#include <bitclimb/run.hpp>
#include <chrono>
#include <future>
#include <vector>

namespace bitclimb::detail {

/// Calls `work`, which must not throw, with each number below `count`, all at once; with 0 on this
/// thread. That goes on asking the run for the time until the others end, so that its Observer is
/// heard.
template <class Work>
void side_by_side(std::size_t count, const Run& run, const Work& work) {
  std::vector<std::future<void>> helpers;
  for (std::size_t k = 1; k < count; ++k)
    helpers.push_back(std::async(std::launch::async, std::cref(work), k));
  if (count > 0) work(0);
  for (const std::future<void>& helper : helpers) {
    while (helper.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready)
      run.is_out_of_time();
  }
}

}  // namespace bitclimb::detail
