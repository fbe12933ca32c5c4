// Writing files so that a crash or a full disk loses nothing that was written before.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace bitclimb {

/// Replaces a file atomically and keeps its permissions. It makes the folder if need be. Throws
/// std::runtime_error.
void write_file(const std::filesystem::path& path, std::string_view content);

/// The XXH3 128-bit hash, in hexadecimal, as `xxh128sum` prints it.
std::string hash_of_file(const std::filesystem::path& path);
std::string hash_of_text(std::string_view text);

/// An open file descriptor, which no child process inherits.
class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int flags, unsigned permissions = 0666);
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  int get() const { return number_; }

 private:
  int number_ = -1;
};

/// Calls `read` on each line of a file of JSON lines, if the file exists. An InputError from it is
/// given the file and line, except on a last line with no end: a crash left that, and it is passed
/// over. Returns the number of bytes that were sound.
std::uint64_t read_lines(const std::filesystem::path& path,
                         const std::function<void(std::string_view)>& read);

/// A file that grows by whole lines.
class Journal {
 public:
  /// Drops whatever follows the sound bytes.
  Journal(std::filesystem::path path, std::uint64_t sound_bytes);

  /// Throws std::runtime_error, leaving the file as it was.
  void append(const std::string& line);

 private:
  std::filesystem::path path_;
  Descriptor file_;
  std::uint64_t size_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace bitclimb
