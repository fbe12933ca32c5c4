#pragma once

#include <fmt/core.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bitclimb {

/// The user's file, config or arguments are wrong. The program exits with status 2.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// Tells the user, on standard error, of something that does not stop the work.
void warn(const std::string& message);

/// The user's text as it should appear in a message: quoted, on one line, and not too long.
std::string quote(std::string_view text);

/// The allowed word that `found` is probably a misspelling of, ignoring case, if there is one.
std::optional<std::string> near_match(std::string_view found,
                                      const std::vector<std::string>& allowed);

}  // namespace bitclimb
