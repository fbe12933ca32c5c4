#include "os/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

#include "base/errors.hpp"
#include "os/terminal.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

/// Returns 0, or the error's code.
int write_all(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

int open_file(const fs::path& path, int flags, unsigned permissions = 0666) {
  fill_closed_streams();
  const int number = ::open(path.c_str(), flags | O_CLOEXEC, permissions);
  if (number < 0) throw FileError(path, errno);
  return number;
}

}  // namespace

FileError::FileError(const fs::path& path, int code)
    : std::runtime_error(fmt::format("cannot write {}: {}", path.string(), system_message(code))),
      reason_(system_message(code)) {}

void Descriptor::reset(int number) {
  if (number_ >= 0) ::close(number_);
  number_ = number;
}

void write_file(const fs::path& path, std::string_view content) {
  std::error_code error;
  // A device or a pipe must be written to, not replaced.
  if (fs::exists(path, error) && !fs::is_regular_file(path, error)) {
    if (const int code = write_all(Descriptor(open_file(path, O_WRONLY)), content))
      throw FileError(path, code);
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
  const Descriptor file(open_file(draft, O_WRONLY | O_CREAT | O_EXCL, replaces ? 0600 : 0666));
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
  throw FileError(path, code);
}

bool may_write(const fs::path& path) { return ::access(path.c_str(), W_OK) == 0; }

LineFile::LineFile(fs::path path, std::chrono::seconds between_syncs)
    : path_(std::move(path)),
      file_(open_file(path_, O_RDWR | O_CREAT | O_APPEND)),
      between_syncs_(between_syncs) {}

LineFile::Lock LineFile::lock() const {
  if (::flock(file_.get(), LOCK_EX | LOCK_NB) == 0) return Lock::taken;
  return errno == EWOULDBLOCK ? Lock::held_by_another : Lock::unsupported;
}

void LineFile::keep_first(std::uint64_t bytes) {
  const auto end = static_cast<off_t>(bytes);
  if (::lseek(file_.get(), 0, SEEK_END) > end && ::ftruncate(file_.get(), end) != 0)
    throw FileError(path_, errno);
  char last = '\n';
  if (end > 0 && ::pread(file_.get(), &last, 1, end - 1) == 1 && last != '\n') append("\n");
}

void LineFile::append(std::string_view lines) {
  const off_t end = ::lseek(file_.get(), 0, SEEK_END);
  if (const int code = write_all(file_, lines)) {
    std::ignore = ::ftruncate(file_.get(), end);
    throw FileError(path_, code);
  }
  if (std::chrono::steady_clock::now() - synced_ > between_syncs_) {
    if (::fdatasync(file_.get()) != 0) throw FileError(path_, errno);
    synced_ = std::chrono::steady_clock::now();
  }
}

}  // namespace bitclimb
