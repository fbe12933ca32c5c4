#include <algorithm>
#include <bitclimb/format.hpp>
#include <filesystem>

#include "core/errors.hpp"

namespace bitclimb {
namespace {

constexpr auto kNowhere = std::string_view::npos;

std::string digits_in(const Text& text) {
  // A JSON record from `solve --json`.
  const std::string_view content = text.content();
  constexpr std::string_view kKey = "\"solution\":";
  if (const std::size_t key = content.find(kKey); key != kNowhere) {
    const std::size_t open = content.find('"', key + kKey.size());
    if (open == kNowhere) text.fail(0, "its solution is cut short");
    if (content.find(kKey, open) != kNowhere && content.find('\n', open) + 1 < content.size()) {
      text.fail(0, "it holds several records; give one");
    }
    return std::string(content.substr(open + 1, content.find('"', open + 1) - open - 1));
  }
  // The plain output of `solve`, or that of the MaxSAT protocol.
  for (WordReader words(text); words.next_line();) {
    if (words.accept("solution") || words.accept("v")) return std::string(words.word("the bits"));
  }
  std::string digits;
  for (WordReader words(text); words.next_word();) {
    const std::string_view word = words.word("bits");
    if (word.find_first_not_of("01,;[]") != kNowhere)
      words.fail("expected 0s and 1s, found " + quote(word));
    std::copy_if(word.begin(), word.end(), std::back_inserter(digits),
                 [](char c) { return c == '0' || c == '1'; });
  }
  return digits;
}

}  // namespace

Bits read_solution(const std::string& digits_or_path, std::size_t size) {
  const bool is_digits = digits_or_path.find_first_not_of("01") == kNowhere;
  std::error_code ignored;
  const bool is_file = (!is_digits || digits_or_path.size() != size) &&
                       (digits_or_path == "-" || std::filesystem::exists(digits_or_path, ignored));
  if (!is_digits && !is_file) {
    throw InputError("{} is neither a string of 0s and 1s nor a file", quote(digits_or_path));
  }
  Bits bits = Bits::parse(is_file ? digits_in(Text::load(digits_or_path)) : digits_or_path);
  if (bits.size() != size) {
    throw InputError("{} has {} bits, but the problem has {}",
                     is_file ? digits_or_path : "the solution", bits.size(), size);
  }
  return bits;
}

}  // namespace bitclimb
