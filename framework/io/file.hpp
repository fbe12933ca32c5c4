#pragma once

#include <bitclimb/text.hpp>
#include <cstdint>
#include <string>

namespace bitclimb {

/// An input's bytes, unpacked but not yet decoded.
struct File {
  std::string name;
  std::string bytes;
};

/// "-" is standard input. Throws InputError, also past `max_bytes` or the limit on a line.
File load_file(const std::string& path, std::uint64_t max_bytes = kMaxTextBytes);

}  // namespace bitclimb
