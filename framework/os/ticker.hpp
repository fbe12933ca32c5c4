#pragma once

#include <bitclimb/detail/cursor.hpp>

namespace bitclimb {

/// While it lives, a background thread makes the cursor due every few milliseconds. A run then
/// notices the clock and signals without reading either at each evaluation.
class Ticking {
 public:
  explicit Ticking(detail::Cursor& cursor);
  Ticking(const Ticking&) = delete;
  Ticking& operator=(const Ticking&) = delete;
  ~Ticking();

 private:
  detail::Cursor& cursor_;
};

}  // namespace bitclimb
