#include "report/wrapping.hpp"

#include <algorithm>

#include "io/unicode.hpp"

namespace bitclimb {
namespace {

bool ends_word(char32_t character, std::string_view before) {
  return std::u32string_view(U" /_=").find(character) != std::u32string_view::npos ||
         (character == U'-' && !before.empty() && before.back() != ' ');
}

/// How many bytes of the text go on its first line: one character at least.
std::size_t first_line_of(std::string_view text, double width, Measure measure) {
  // Sums of the same widths in another order may differ by rounding.
  constexpr double kSlack = 1e-6;
  std::size_t fitting = 0;
  std::size_t at_break = 0;
  double left = width + kSlack;
  for (std::string_view rest = text; !rest.empty(); fitting = text.size() - rest.size()) {
    const char32_t character = take_character(rest);
    left -= measure(character);
    if (left < 0 && fitting > 0) {
      if (character == U' ' || at_break == 0) return fitting;
      // A word that fits on the next line stays whole.
      const std::size_t word = text.rfind(' ', fitting) + 1;
      const std::string_view whole = text.substr(word, text.find(' ', word) - word);
      return word > 0 && width_of(whole, measure) <= width ? word : at_break;
    }
    if (ends_word(character, text.substr(0, fitting))) at_break = text.size() - rest.size();
  }
  return text.size();
}

std::vector<std::string> all_lines_of(std::string_view text, double width, Measure measure) {
  std::vector<std::string> lines;
  do {
    const std::string_view line = text.substr(0, first_line_of(text, width, measure));
    lines.emplace_back(line.substr(0, line.find_last_not_of(' ') + 1));
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ', line.size())));
  } while (!text.empty());
  return lines;
}

}  // namespace

double terminal_columns(char32_t character) { return character < 0x7f ? 1 : columns_of(character); }

double width_of(std::string_view text, Measure measure) {
  double width = 0;
  while (!text.empty()) width += measure(take_character(text));
  return width;
}

double widest_word(std::string_view text, Measure measure) {
  double widest = 0;
  double word = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view before = text.substr(0, text.size() - rest.size());
    const char32_t character = take_character(rest);
    if (character != U' ') widest = std::max(widest, word += measure(character));
    if (ends_word(character, before)) word = 0;
  }
  return widest;
}

std::vector<std::string> wrapped(std::string_view text, double width, Measure measure,
                                 std::size_t most_lines) {
  std::vector<std::string> lines = all_lines_of(text, width, measure);
  if (lines.size() <= most_lines) return lines;
  std::vector<std::size_t> starts;
  for (std::string_view rest = text; !rest.empty(); take_character(rest)) {
    starts.push_back(text.size() - rest.size());
  }
  for (std::size_t kept = starts.size() / 2; kept > 0 && lines.size() > most_lines;
       kept -= 1 + kept / 16) {
    std::string ends(text.substr(0, starts[kept]));
    ends.append("…").append(text.substr(starts[starts.size() - kept]));
    lines = all_lines_of(ends, width, measure);
  }
  return lines;
}

}  // namespace bitclimb
