#pragma once

#include <cstring>

#include "statement.hpp"

namespace bitclimb::model {

/// The number that the whole of `word` spells. It fails at that line if there is none.
Decimal number_in(std::string_view word, const Text& text, std::size_t line);

/// A WordReader that is always at the next token, on whichever line that is, until the text ends.
class Tokens : public WordReader {
 public:
  Tokens(const Text& text, std::string_view comment_marks, char inline_mark)
      : WordReader(text, comment_marks, inline_mark), text_(&text) {
    next_word();
  }

  static bool is_digit(char c) { return static_cast<unsigned char>(c - '0') < 10; }
  static bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

  bool at_end() const { return at_line_end(); }
  bool at_number() const { return is_digit(next()) || (next() == '.' && is_digit(rest()[1])); }

  std::string_view take_token(std::size_t length) {
    latest_line_ = line();
    const std::string_view token = take(length);
    next_word();
    return token;
  }
  /// One without a sign, where at_number().
  Decimal take_number();

  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  const Text* text_;
  std::size_t latest_line_ = 1;
};

/// What a row's sum must be, compared with a number.
enum class Relation { at_most, at_least, equal };

}  // namespace bitclimb::model
