#include "text/unpack.hpp"

#include <lzma.h>
#include <sys/stat.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <bitclimb/memory.hpp>
#include <bitclimb/text.hpp>
#include <cerrno>
#include <cstdio>
#include <functional>
#include <memory>
#include <vector>

#include "core/errors.hpp"

namespace bitclimb {
namespace {

using Sink = std::function<void(std::string_view)>;
constexpr std::size_t kChunk = std::size_t{1} << 18;

/// Checks the limits on a stream as it passes, before it has to be held.
class Meter {
 public:
  explicit Meter(std::uint64_t max_bytes) : max_bytes_(max_bytes) {}

  void check_size(std::uint64_t size) const {
    if (size > max_bytes_) {
      throw InputError("it holds more than {} MiB unpacked, which is the size limit",
                       max_bytes_ >> 20);
    }
  }
  void add(std::string_view chunk) {
    check_size(total_ += chunk.size());
    const auto is_end = [](char c) { return c == '\n' || c == '\r'; };
    const auto first = std::find_if(chunk.begin(), chunk.end(), is_end);
    line_ += first - chunk.begin();
    if (line_ > kMaxLineBytes) {
      throw InputError("the line that starts at byte {} is longer than the limit of {} MiB",
                       total_ - (chunk.end() - first) - line_ + 1, kMaxLineBytes >> 20);
    }
    if (first != chunk.end())
      line_ = std::find_if(chunk.rbegin(), chunk.rend(), is_end) - chunk.rbegin();
  }
  std::uint64_t total() const { return total_; }

 private:
  std::uint64_t max_bytes_;
  std::uint64_t total_ = 0;
  std::uint64_t line_ = 0;
};

void unpack_gzip(std::string_view packed, const Sink& sink) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::vector<char> buffer(kChunk);
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = kChunk;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw InputError("the gzip data is damaged or cut short");
    sink({buffer.data(), kChunk - stream.avail_out});
    if (status != Z_STREAM_END) continue;
    // Another member may follow, or padding.
    if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos)
      return;
    inflateReset(&stream);
  }
}

void unpack_xz(std::string_view packed, const Sink& sink) {
  constexpr std::uint64_t kMostMemory = std::uint64_t{512} << 20;
  lzma_stream stream{};
  if (lzma_stream_decoder(&stream, kMostMemory, LZMA_CONCATENATED) != LZMA_OK)
    throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, decltype(&lzma_end)> closer(&stream, lzma_end);
  stream.next_in = reinterpret_cast<const std::uint8_t*>(packed.data());
  stream.avail_in = packed.size();
  std::vector<char> buffer(kChunk);
  for (lzma_ret status = LZMA_OK; status != LZMA_STREAM_END;) {
    stream.next_out = reinterpret_cast<std::uint8_t*>(buffer.data());
    stream.avail_out = kChunk;
    status = lzma_code(&stream, LZMA_FINISH);
    if (status == LZMA_MEMLIMIT_ERROR) throw InputError("the xz data needs over 512 MiB to unpack");
    if (status != LZMA_OK && status != LZMA_STREAM_END)
      throw InputError("the xz data is damaged or cut short");
    sink({buffer.data(), kChunk - stream.avail_out});
  }
}

std::string read_raw(const std::string& path, std::uint64_t max_bytes) {
  const auto close = [](std::FILE* open) { return open == stdin ? 0 : std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> input(
      path == "-" ? stdin : std::fopen(path.c_str(), "rbe"), close);
  if (!input) throw InputError("cannot open it: {}", system_message(errno));
  Meter meter(max_bytes);
  std::string bytes;
  struct stat status{};
  if (fstat(fileno(input.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    meter.check_size(status.st_size);
    reserve_large(bytes, status.st_size + 1);
  }
  std::vector<char> buffer(kChunk);
  while (const std::size_t size = std::fread(buffer.data(), 1, kChunk, input.get())) {
    meter.add({buffer.data(), size});
    bytes.append(buffer.data(), size);
  }
  if (std::ferror(input.get()) != 0) throw InputError("cannot read it: {}", system_message(errno));
  return bytes;
}

}  // namespace

std::string read_unpacked(const std::string& path, std::uint64_t max_bytes) {
  std::string raw = read_raw(path, max_bytes);
  const bool is_gzip = raw.starts_with("\x1f\x8b");
  if (!is_gzip && !raw.starts_with("\xfd\x37zXZ")) return raw;
  const auto unpack = is_gzip ? unpack_gzip : unpack_xz;

  // A large file is measured first and unpacked after, so one past the limit takes no memory.
  constexpr std::uint64_t kKeptAtOnce = std::uint64_t{128} << 20;
  Meter meter(max_bytes);
  std::string bytes;
  unpack(raw, [&](std::string_view chunk) {
    meter.add(chunk);
    if (meter.total() <= kKeptAtOnce) bytes += chunk;
  });
  if (meter.total() > kKeptAtOnce) {
    bytes.clear();
    bytes.shrink_to_fit();
    reserve_large(bytes, meter.total() + 1);
    unpack(raw, [&](std::string_view chunk) { bytes += chunk; });
  }
  return bytes;
}

}  // namespace bitclimb
