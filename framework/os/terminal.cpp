#include "os/terminal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>

#include "os/held_pipe_signal.hpp"

namespace bitclimb {
namespace {

constexpr const char* kEraseLine = "\r\033[K";
constinit std::atomic<bool> has_status = false;

}  // namespace

void fill_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) >= 0) continue;
    const int filler = open("/dev/null", stream == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
    if (filler > STDERR_FILENO) close(filler);  // Another thread was quicker.
  }
}

std::optional<std::size_t> terminal_width(std::FILE* stream) {
  if (const char* const setting = std::getenv("COLUMNS")) {
    if (const long columns = std::strtol(setting, nullptr, 10); columns > 0) return columns;
  }
  winsize size{};
  if (ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0) return size.ws_col;
  return std::nullopt;
}

bool can_show_status() {
  const char* const kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb"))
    return false;
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground <= 0 || foreground == getpgrp();
}

void show_status(std::string_view line) {
  has_status = true;
  std::fputs(fmt::format("{}{}", kEraseLine, line).c_str(), stderr);
}

void erase_status() {
  if (has_status.exchange(false)) std::fputs(kEraseLine, stderr);
}

void print_above_status(std::string_view line) {
  // No work is lost because nobody reads a remark on it.
  HeldPipeSignal held;
  if (std::fputs(fmt::format("{}{}\n", has_status ? kEraseLine : "", line).c_str(), stderr) == EOF)
    held.discard();
}

}  // namespace bitclimb
