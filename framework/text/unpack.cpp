#include "text/unpack.hpp"

#include <bzlib.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <array>
#include <bitclimb/error.hpp>
#include <memory>
#include <vector>

namespace bitclimb {
namespace {

using namespace std::string_view_literals;

/// 512 MiB, which is several times what the strongest usual settings need.
constexpr int kMostMemoryBits = 29;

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
  lzma_stream stream{};
  if (lzma_stream_decoder(&stream, std::uint64_t{1} << kMostMemoryBits, LZMA_CONCATENATED) !=
      LZMA_OK)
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

/// Returns the bytes that follow it.
std::string_view unpack_bzip2_stream(std::string_view packed, const Sink& sink) {
  bz_stream stream{};
  if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  const std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> closer(&stream,
                                                                          BZ2_bzDecompressEnd);
  stream.next_in = const_cast<char*>(packed.data());
  stream.avail_in = static_cast<unsigned>(packed.size());
  std::vector<char> buffer(kChunk);
  for (int status = BZ_OK; status != BZ_STREAM_END;) {
    stream.next_out = buffer.data();
    stream.avail_out = kChunk;
    status = BZ2_bzDecompress(&stream);
    if (status != BZ_STREAM_END && (status != BZ_OK || stream.avail_out > 0))
      throw InputError("the bzip2 data is damaged or cut short");
    sink({buffer.data(), kChunk - stream.avail_out});
  }
  return packed.substr(packed.size() - stream.avail_in);
}

void unpack_bzip2(std::string_view packed, const Sink& sink) {
  while (packed.find_first_not_of('\0') != std::string_view::npos) {
    packed = unpack_bzip2_stream(packed, sink);
  }
}

void unpack_zstd(std::string_view packed, const Sink& sink) {
  const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream(ZSTD_createDCtx(),
                                                                    ZSTD_freeDCtx);
  if (!stream) throw std::bad_alloc();
  ZSTD_DCtx_setParameter(stream.get(), ZSTD_d_windowLogMax, kMostMemoryBits);
  ZSTD_inBuffer in{packed.data(), packed.size(), 0};
  std::vector<char> buffer(kChunk);
  for (std::size_t unfinished = 1; unfinished != 0 || in.pos < in.size;) {
    ZSTD_outBuffer out{buffer.data(), kChunk, 0};
    unfinished = ZSTD_decompressStream(stream.get(), &out, &in);
    if (ZSTD_getErrorCode(unfinished) == ZSTD_error_frameParameter_windowTooLarge)
      throw InputError("the zstd data needs over 512 MiB to unpack");
    if (ZSTD_isError(unfinished) != 0 || (unfinished != 0 && in.pos == in.size && out.pos == 0))
      throw InputError("the zstd data is damaged or cut short");
    sink({buffer.data(), out.pos});
  }
}

bool has_at(std::string_view bytes, std::size_t place, std::string_view mark) {
  return bytes.size() >= place && bytes.substr(place).starts_with(mark);
}

struct Foreign {
  std::size_t place;
  std::string_view mark;
  std::string_view description;
};

constexpr auto kForeign = std::to_array<Foreign>({
    {257, "ustar", "a tar archive; extract the file from it"},
    {0, "PK\x03\x04", "a zip or Excel file; unpack it, or save it as CSV"},
    {0, "7z\xbc\xaf", "a 7z archive; extract the file from it"},
    {0, "Rar!\x1a", "a rar archive; extract the file from it"},
    {0, "\x5d\0\0"sv, "packed with lzma; unpack it, or use gzip, bzip2, xz or zstd"},
    {0, "\x04\x22\x4d\x18", "packed with lz4; unpack it, or use gzip, bzip2, xz or zstd"},
    {0, "LZIP\x01", "packed with lzip; unpack it, or use gzip, bzip2, xz or zstd"},
    {0, "\x1f\x9d", "packed with compress; unpack it, or use gzip, bzip2, xz or zstd"},
    {0, "\xd0\xcf\x11\xe0", "an Excel file; save it as CSV"},
    {0, "\x93NUMPY", "a NumPy file; write it with numpy.savetxt"},
    {0, "\x89HDF", "an HDF5 file; write it as text"},
    {0, "MATLAB 5.0 MAT", "a MATLAB file; write it as Matrix Market or CSV"},
    {0, "PAR1\x15", "a Parquet file; write it as CSV"},
});

}  // namespace

Unpacker unpacker_for(std::string_view bytes) {
  if (bytes.starts_with("\x1f\x8b")) return unpack_gzip;
  if (bytes.starts_with("\xfd\x37zXZ")) return unpack_xz;
  if (bytes.starts_with("BZh") && (has_at(bytes, 4, "1AY&SY") || has_at(bytes, 4, "\x17rE8P")))
    return unpack_bzip2;
  // The parallel packer starts with a frame that is to be skipped.
  const bool is_zstd =
      bytes.starts_with("\x28\xb5\x2f\xfd") || bytes.starts_with("\x50\x2a\x4d\x18");
  return is_zstd ? unpack_zstd : nullptr;
}

std::string_view describe_foreign(std::string_view bytes) {
  for (const Foreign& foreign : kForeign) {
    // Text may have any word at that place, but no zero before it.
    const bool is_binary = foreign.place == 0 || has_at(bytes, foreign.place - 1, "\0"sv);
    if (is_binary && has_at(bytes, foreign.place, foreign.mark)) return foreign.description;
  }
  return unpacker_for(bytes) != nullptr ? "packed twice; unpack it once" : "";
}

}  // namespace bitclimb
