#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <string>

namespace bitclimb::cli {

/// On standard error, when that is a terminal.
class ProgressBar {
 public:
  void show(std::size_t done, std::size_t all) {
    constexpr std::size_t kLength = 30;
    const double seconds = std::chrono::duration<double>(Clock::now() - began_).count();
    if (!on_terminal_ || seconds < next_) return;
    next_ = seconds + 0.1;
    std::string line = fmt::format("\r\033[K[{:<{}}] {} of {} runs",
                                   std::string(kLength * done / all, '#'), kLength, done, all);
    if (done > 0) {
      const auto left =
          static_cast<long>(seconds / static_cast<double>(done) * static_cast<double>(all - done));
      line += fmt::format(", {}:{:02}:{:02} left", left / 3600, left / 60 % 60, left % 60);
    }
    std::fputs(line.c_str(), stderr);
  }

  void erase() const {
    if (next_ > 0) std::fputs("\r\033[K", stderr);
  }

 private:
  using Clock = std::chrono::steady_clock;
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  Clock::time_point began_ = Clock::now();
  double next_ = 0;
};

}  // namespace bitclimb::cli
