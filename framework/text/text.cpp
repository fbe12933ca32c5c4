#include <iconv.h>

#include <algorithm>
#include <array>
#include <bitclimb/text.hpp>
#include <cerrno>
#include <filesystem>
#include <memory>

#include "core/errors.hpp"
#include "text/file.hpp"
#include "text/unicode.hpp"
#include "text/unpack.hpp"

namespace bitclimb {
namespace {

using namespace std::string_view_literals;

/// Whether the bytes are already as Text holds them. Written so that the compiler vectorises it.
bool is_plain_ascii(std::string_view bytes) {
  unsigned char unusual = 0;
  for (const char c : bytes) {
    unusual |=
        static_cast<unsigned char>(static_cast<int>(static_cast<signed char>(c) < ' ') &
                                   static_cast<int>(c != '\n') & static_cast<int>(c != '\t'));
  }
  return unusual == 0;
}

/// UTF-16 and UTF-32 show by their byte-order mark, or by the zeros beside ASCII characters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 256);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] > sample / 4) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] > sample / 4) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> convert(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, decltype(&iconv_close)> closer(converter, iconv_close);
  std::string converted;
  std::array<char, 1 << 14> buffer{};
  char* from = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const bool failed = iconv(converter, &from, &left, &to, &room) == static_cast<std::size_t>(-1);
    if (failed && errno != E2BIG) return std::nullopt;
    converted.append(buffer.data(), to);
  }
  return converted;
}

/// Makes line ends '\n' and odd spaces plain, and drops marks that have no width.
void normalise(std::string& text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> kReplacements = {{
      {"\r\n", "\n"},
      {"\r\r\n", "\n"},
      {"\r", "\n"},
      {"\f", " "},
      {"\v", " "},
      {"\x1a", ""},
      {"\u00a0", " "},
      {"\u202f", " "},
      {"\u2028", "\n"},
      {"\u200b", ""},
      {"\ufeff", ""},
  }};
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size();) {
    const std::string_view rest = std::string_view(text).substr(i);
    const auto* const found =
        static_cast<signed char>(text[i]) >= ' ' || text[i] == '\n'
            ? kReplacements.end()
            : std::find_if(kReplacements.begin(), kReplacements.end(),
                           [&](const auto& pair) { return rest.starts_with(pair.first); });
    if (found == kReplacements.end()) {
      text[kept++] = text[i++];
    } else {
      if (!found->second.empty()) text[kept++] = found->second.front();
      i += found->first.size();
    }
  }
  text.resize(kept);
}

}  // namespace

Text Text::load(const std::string& path, std::uint64_t max_bytes) {
  File file = load_file(path, max_bytes);
  return {std::move(file.name), std::move(file.bytes)};
}

Text::Text(std::string name, std::string bytes)
    : name_(std::move(name)), content_(std::move(bytes)) {
  if (!is_plain_ascii(content_)) {
    if (const std::string_view what = describe_foreign(content_); !what.empty()) {
      fail(0, fmt::format("it is {}", what));
    }
    if (const char* const encoding = wide_encoding(content_)) {
      auto converted = convert(content_, encoding);
      if (!converted)
        fail(0, fmt::format("it starts as {}, but is damaged or cut short", encoding));
      content_ = std::move(*converted);
    }
    if (const std::size_t zero = content_.find('\0'); zero != std::string::npos) {
      const std::string_view before = content().substr(0, zero);
      fail(1 + std::count(before.begin(), before.end(), '\n'),
           "it holds a zero byte, so it is not text");
    }
    if (!is_ascii(content_) && !convert(content_, "UTF-8")) {
      auto converted = convert(content_, "WINDOWS-1252");
      if (!converted) converted = convert(content_, "ISO-8859-1");
      if (!converted) fail(0, "its encoding is unknown; save it as UTF-8");
      content_ = std::move(*converted);
      warn(name_ +
           " is not UTF-8, and was read as Windows-1252; save it as UTF-8 if names look wrong");
    }
    normalise(content_);
  }
  if (!content_.ends_with('\n')) content_ += '\n';
}

std::string Text::extension() const {
  std::string lower = name_;
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  for (const std::string_view packing : {".gz", ".bz2", ".xz", ".zst", ".zstd"}) {
    if (lower.ends_with(packing)) lower.erase(lower.size() - packing.size());
  }
  return std::filesystem::path(lower).extension().string();
}

void Text::fail(std::size_t line, const std::string& cause) const {
  if (line == 0) throw InputError("{}: {}", name_, cause);
  throw InputError("{}, line {}: {}", name_, line, cause);
}

}  // namespace bitclimb
