#include "os/warnings.hpp"

#include <atomic>
#include <bitclimb/error.hpp>

#include "os/terminal.hpp"

namespace bitclimb {
namespace {

constinit std::atomic<bool> is_silent = false;
constinit thread_local std::vector<std::string>* held_warnings = nullptr;

}  // namespace

void silence_warnings() { is_silent = true; }

HeldWarnings::HeldWarnings() : outer_(std::exchange(held_warnings, &messages_)) {}
HeldWarnings::~HeldWarnings() { held_warnings = outer_; }

void warn(const std::string& message) {
  if (held_warnings != nullptr) return held_warnings->push_back(message);
  if (is_silent) return;
  print_above_status("warning: " + message);
}

}  // namespace bitclimb
