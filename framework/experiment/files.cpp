#include "experiment/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <fstream>
#include <memory>
#include <random>
#include <vector>

#include "core/errors.hpp"
#include "core/terminal.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const fs::path& path, int code) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), system_message(code)));
}

/// Returns 0, or the error's code.
int write_all(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

std::string to_hexadecimal(XXH128_hash_t hash) {
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

Descriptor::Descriptor(const fs::path& path, int flags, unsigned permissions) {
  fill_closed_streams();
  number_ = ::open(path.c_str(), flags | O_CLOEXEC, permissions);
  if (number_ < 0) fail_to_write(path, errno);
}

Descriptor::~Descriptor() { ::close(number_); }

void write_file(const fs::path& path, std::string_view content) {
  std::error_code error;
  // A device or a pipe must be written to, not replaced.
  if (fs::exists(path, error) && !fs::is_regular_file(path, error)) {
    if (const int code = write_all(Descriptor(path, O_WRONLY), content)) fail_to_write(path, code);
    return;
  }
  const fs::path target = fs::weakly_canonical(fs::absolute(path));
  fs::create_directories(target.parent_path(), error);
  std::random_device random;
  const fs::path draft =
      target.parent_path() / fmt::format(".{:08x}{:08x}.part", random(), random());
  struct stat old{};
  const bool replaces = ::stat(target.c_str(), &old) == 0;
  // Until it has the old file's permissions, no one else may open it.
  const Descriptor file(draft, O_WRONLY | O_CREAT | O_EXCL, replaces ? 0600 : 0666);
  if (replaces) {
    // A group that cannot be kept must not pass its rights to ours.
    const bool has_group = ::fchown(file.get(), old.st_uid, old.st_gid) == 0 ||
                           ::fchown(file.get(), static_cast<uid_t>(-1), old.st_gid) == 0;
    ::fchmod(file.get(), old.st_mode & (has_group ? 0777 : 0707));
  }
  int code = write_all(file, content);
  if (code == 0 && (::fdatasync(file.get()) != 0 || ::rename(draft.c_str(), target.c_str()) != 0)) {
    code = errno;
  }
  if (code == 0) return;
  fs::remove(draft, error);
  fail_to_write(path, code);
}

std::string hash_of_text(std::string_view text) {
  return to_hexadecimal(XXH3_128bits(text.data(), text.size()));
}

std::string hash_of_file(const fs::path& path) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                       XXH3_freeState);
  XXH3_128bits_reset(state.get());
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(1 << 16);
  while (file.read(block.data(), std::ssize(block)) || file.gcount() > 0) {
    XXH3_128bits_update(state.get(), block.data(), file.gcount());
  }
  if (!file.eof()) throw InputError("{}: it cannot be read", path.string());
  return to_hexadecimal(XXH3_128bits_digest(state.get()));
}

std::uint64_t read_lines(const fs::path& path, const std::function<void(std::string_view)>& read) {
  if (!fs::is_regular_file(path)) return 0;
  std::ifstream file(path, std::ios::binary);
  std::uint64_t sound = 0;
  std::string line;
  for (std::size_t number = 1; std::getline(file, line); ++number) {
    try {
      if (line.find_first_not_of(" \t\r") != std::string::npos) read(line);
    } catch (const InputError& error) {
      if (file.eof()) break;
      throw InputError("{}:{}: the line is damaged ({}); repair or delete it", path.string(),
                       number, error.what());
    }
    sound += line.size() + (file.eof() ? 0 : 1);
  }
  if (!file.eof()) throw InputError("{}: it cannot be read", path.string());
  return sound;
}

Journal::Journal(fs::path path, std::uint64_t sound_bytes)
    : path_(std::move(path)), file_(path_, O_RDWR | O_CREAT | O_APPEND), size_(sound_bytes) {
  if (fs::is_regular_file(path_) && fs::file_size(path_) > size_) {
    warn(path_.string() + ": its last line was half written, and is dropped");
    fs::resize_file(path_, size_);
  }
  char last = '\n';
  if (size_ > 0 && ::pread(file_.get(), &last, 1, static_cast<off_t>(size_ - 1)) == 1 &&
      last != '\n') {
    append("");
  }
}

void Journal::append(const std::string& line) {
  if (const int code = write_all(file_, line + '\n')) {
    std::error_code ignored;
    fs::resize_file(path_, size_, ignored);
    fail_to_write(path_, code);
  }
  size_ += line.size() + 1;
  // A killed process loses nothing anyway. This bounds the loss when the power fails.
  if (std::chrono::steady_clock::now() - synced_ > std::chrono::seconds(5)) {
    if (::fdatasync(file_.get()) != 0) fail_to_write(path_, errno);
    synced_ = std::chrono::steady_clock::now();
  }
}

}  // namespace bitclimb
