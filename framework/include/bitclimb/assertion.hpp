/// Assertions, which are compiled only with BITCLIMB_ASSERTIONS, as in the build with sanitizers.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace bitclimb {

#ifdef BITCLIMB_ASSERTIONS
inline constexpr bool kAssertions = true;
#else
inline constexpr bool kAssertions = false;
#endif

/// Says when an incremental state should be recomputed and compared: after its 1st, 2nd, 4th, 8th
/// update and so on. A wrong update stays in the state, so a later comparison still finds it.
///
///     BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
class Audit {
 public:
  bool is_due() {
    const std::uint64_t before = updates_++;
    return (before & updates_) == 0;
  }

 private:
  std::uint64_t updates_ = 0;
};

namespace detail {
[[noreturn]] inline void fail_assertion(const char* file, int line, const char* condition) {
  throw std::logic_error(std::string(file) + ':' + std::to_string(line) + ": " + condition +
                         " is false");
}
}  // namespace detail

}  // namespace bitclimb

/// Throws std::logic_error if the condition is false, so the run fails and names the component.
#define BITCLIMB_ASSERT(...)               \
  (!bitclimb::kAssertions || (__VA_ARGS__) \
       ? void()                            \
       : bitclimb::detail::fail_assertion(__FILE__, __LINE__, #__VA_ARGS__))
