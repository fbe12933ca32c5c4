#pragma once

#include <functional>
#include <string_view>

namespace bitclimb {

/// Passes the decompressed bytes to `sink`, a block at a time, and returns true. Returns false if
/// the bytes are not compressed with gzip, bzip2, xz or zstd. Throws InputError with the cause.
bool decompress(std::string_view compressed, const std::function<void(std::string_view)>& sink);

/// libarchive does not verify gzip's checksums, so damaged data could pass for other numbers. This
/// throws InputError if `compressed` is gzip data whose checksums are not those of `plain`.
void verify_gzip(std::string_view compressed, std::string_view plain);

/// For an archive or another program's binary file: what it is, and what to do. Otherwise empty.
std::string_view describe_foreign(std::string_view bytes);

}  // namespace bitclimb
