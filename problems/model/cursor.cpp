#include "cursor.hpp"

#include <algorithm>
#include <charconv>

namespace bitclimb::model {

std::string_view Cursor::take_digits() {
  const char* last = at_;
  while (is_digit(*last) || *last == '.') ++last;
  if (*last == 'e' || *last == 'E') {
    const char* digits = last + (last[1] == '+' || last[1] == '-' ? 2 : 1);
    if (is_digit(*digits)) last = std::find_if_not(digits, end_, is_digit);
  }
  return take(last - at_);
}

void Cursor::fail_expecting(std::string_view what) const {
  if (at_end()) {
    text_->fail(std::max<std::size_t>(latest_line_, 1),
                fmt::format("the file is cut short: expected {}", what));
  }
  const std::string_view found(at_, std::find_if(at_, end_, is_space));
  fail(fmt::format("expected {}, found {}", what, quote(found)));
}

Decimal number_in(std::string_view word, const Text& text, std::size_t line) {
  std::int64_t whole = 0;
  const auto parsed = std::from_chars(word.data(), word.data() + word.size(), whole);
  if (parsed.ec == std::errc() && parsed.ptr == word.data() + word.size()) return whole;
  if (std::optional<Decimal> number = Decimal::parse(word)) return std::move(*number);
  text.fail(line,
            fmt::format("expected a number within the limits of {} digits and 1.8e308, found {}",
                        Decimal::kMostDigits, quote(word)));
}

}  // namespace bitclimb::model
