#pragma once

#include <cstdint>
#include <string>

namespace bitclimb {

/// The bytes of a file, or of standard input for "-", unpacked if they are gzip or xz.
/// Throws InputError, with the cause alone, past `max_bytes` or the limit on a line.
std::string read_unpacked(const std::string& path, std::uint64_t max_bytes);

}  // namespace bitclimb
