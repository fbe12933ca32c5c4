#pragma once

#include <string>
#include <utility>
#include <vector>

namespace bitclimb {

/// From now on, warn() prints nothing in this process.
void silence_warnings();

/// While one lives, this thread's warnings are kept in it, and not printed.
class HeldWarnings {
 public:
  HeldWarnings();
  HeldWarnings(const HeldWarnings&) = delete;
  HeldWarnings& operator=(const HeldWarnings&) = delete;
  ~HeldWarnings();

  const std::vector<std::string>& messages() const { return messages_; }
  std::vector<std::string> take() { return std::exchange(messages_, {}); }

 private:
  std::vector<std::string> messages_;
  std::vector<std::string>* outer_;
};

}  // namespace bitclimb
