// Reading the files of a results folder, and hashing those that it depends on.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace bitclimb {

/// The XXH3 128-bit hash, in hexadecimal, as `xxh128sum` prints it.
std::string hash_of_file(const std::filesystem::path& path);
std::string hash_of_text(std::string_view text);

/// Calls `read` on each line of a file of JSON lines, if the file exists. An InputError from it is
/// given the file and line, except on a last line with no end: a crash left that, and it is passed
/// over. Returns the number of bytes that were sound.
std::uint64_t read_lines(const std::filesystem::path& path,
                         const std::function<void(std::string_view)>& read);

}  // namespace bitclimb
