#pragma once

#include <cstring>

#include "statement.hpp"

namespace bitclimb::model {

/// The number that the whole of `word` spells. It fails at that line if there is none.
Decimal number_in(std::string_view word, const Text& text, std::size_t line);

/// A place in a text whose words need no blanks between them.
class Cursor {
 public:
  explicit Cursor(const Text& text)
      : text_(&text), at_(text.content().data()), end_(at_ + text.content().size()) {}

  static bool is_digit(char c) { return static_cast<unsigned char>(c - '0') < 10; }
  static bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

  /// The next character, which at the end is 0.
  char peek() const { return *at_; }
  std::string_view rest() const { return {at_, end_}; }
  std::string_view rest_of_line() const { return rest().substr(0, rest().find('\n')); }
  bool at_end() const { return at_ == end_; }
  std::size_t line() const { return line_; }
  /// Whether nothing has been taken from this line.
  bool is_first_on_line() const { return line_ != latest_line_; }

  /// Passes over white space, and over the rest of the line wherever `is_comment()`.
  template <class IsComment>
  void skip(IsComment is_comment) {
    while (true) {
      for (; is_space(*at_); ++at_) line_ += *at_ == '\n' ? 1 : 0;
      if (at_end() || !is_comment()) return;
      at_ += rest_of_line().size();
    }
  }
  /// That many characters, which are on this line.
  std::string_view take(std::size_t length) {
    latest_line_ = line_;
    return {std::exchange(at_, at_ + length), length};
  }

  bool at_number() const { return is_digit(*at_) || (*at_ == '.' && is_digit(at_[1])); }
  /// One without a sign, where at_number().
  std::string_view take_digits();
  Decimal take_number() { return number_in(take_digits(), *text_, line_); }

  [[noreturn]] void fail(const std::string& cause) const { text_->fail(line_, cause); }
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  const Text* text_;
  const char* at_;
  const char* end_;
  std::size_t line_ = 1;
  std::size_t latest_line_ = 0;
};

/// What a row's sum must be, compared with a number.
enum class Relation { at_most, at_least, equal };

}  // namespace bitclimb::model
