#pragma once

#include <functional>
#include <string_view>

namespace bitclimb {

/// The most bytes that are passed on at once.
inline constexpr std::size_t kChunk = std::size_t{1} << 18;

using Sink = std::function<void(std::string_view)>;
/// Throws InputError, with the cause alone.
using Unpacker = void (*)(std::string_view packed, const Sink& sink);

/// Null unless the bytes start as gzip, bzip2, xz or zstd do.
Unpacker unpacker_for(std::string_view bytes);

/// For an archive or another program's binary file: what it is, and what to do. Otherwise empty.
std::string_view describe_foreign(std::string_view bytes);

}  // namespace bitclimb
