// Writing files so that a crash or a full disk loses nothing that was written before.
#pragma once

#include <chrono>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bitclimb {

/// All that is here throws this, which says "cannot write PATH: REASON".
class FileError : public std::runtime_error {
 public:
  FileError(const std::filesystem::path& path, int code);
  const std::string& reason() const { return reason_; }

 private:
  std::string reason_;
};

/// Replaces a file atomically and keeps its permissions. It makes the folder if need be.
void write_file(const std::filesystem::path& path, std::string_view content);
bool may_write(const std::filesystem::path& path);

/// An open file descriptor, which no program that this one starts inherits.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  int get() const { return number_; }
  void reset(int number = -1);

 private:
  int number_;
};

/// A file that grows by whole lines, and is made if it does not exist.
class LineFile {
 public:
  /// A killed process loses no line anyway, and a power cut those of the last `between_syncs`.
  explicit LineFile(std::filesystem::path path,
                    std::chrono::seconds between_syncs = std::chrono::seconds(5));

  enum class Lock { taken, held_by_another, unsupported };
  /// The lock lasts until each process has closed its copy of descriptor().
  Lock lock() const;
  int descriptor() const { return file_.get(); }

  /// Drops whatever follows that many bytes, and ends the last line if it has no end.
  void keep_first(std::uint64_t bytes);
  /// One or more lines with their ends. If it fails, it leaves the file as it was.
  void append(std::string_view lines);

 private:
  std::filesystem::path path_;
  Descriptor file_;
  std::chrono::seconds between_syncs_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace bitclimb
