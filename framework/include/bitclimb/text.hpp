#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace bitclimb {

/// The most bytes that an input may hold, once unpacked.
inline constexpr std::uint64_t kMaxTextBytes = std::uint64_t{2} << 30;
/// The most bytes in one line, except in JSON and XML.
inline constexpr std::uint64_t kMaxLineBytes = std::uint64_t{64} << 20;
/// The most edges, matrix entries or clauses that a file may declare.
inline constexpr std::int64_t kMaxEntries = 500'000'000;

/// An input file as UTF-8 in which every line ends in '\n', whatever its compression and its line
/// ends. It is decoded as its byte-order mark declares, or else from `encoding`, which is a name
/// that iconv knows, or else as UTF-8.
class Text {
 public:
  /// The content has this noncharacter in place of each byte that could not be decoded. Such a byte
  /// is harmless in a comment, and an error in a name.
  static constexpr std::string_view kBadByte = "\xef\xb7\x90";

  /// "-" is standard input. Throws InputError.
  static Text load(const std::string& path, std::uint64_t max_bytes = kMaxTextBytes,
                   const std::string& encoding = "");
  /// From decompressed bytes in memory.
  Text(std::string name, std::string bytes, const std::string& encoding = "");

  const std::string& name() const { return name_; }
  std::string_view content() const { return content_; }
  /// In lower case, with its dot, and without that of a packing, such as ".gz".
  std::string extension() const;

  /// Throws an InputError that names the file, the line (from 1; 0 for none) and the cause.
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;

  bool has_bad_bytes() const { return has_bad_bytes_; }
  /// Fails if a name from this text has a bad byte. The framework checks the names that a problem
  /// decodes, so a reader need only check any others that it shows.
  void check_name(std::string_view name) const;

 private:
  std::string name_;
  std::string content_;
  std::string encoding_ = "UTF-8";
  bool has_bad_bytes_ = false;
};

/// The finite number that the whole of `word` spells, if any. A whole number that a double cannot
/// hold exactly is none.
std::optional<double> parse_number(std::string_view word);

/// Reads a Text as lines of words, passing over blank lines and comments. In each member, `what`
/// names the thing expected, for errors: "a weight".
class WordReader {
 public:
  static constexpr char kNoMark = '\n';

  /// A comment runs from `inline_mark` to the end of the line, or is a line that starts with one of
  /// `comment_marks`.
  explicit WordReader(const Text& text, std::string_view comment_marks = "%",
                      char inline_mark = '#');

  /// Moves to the next line that has words, dropping the rest of this one. False at the end.
  bool next_line();
  /// Moves to the next word, on this line or a later one. False at the end.
  bool next_word() { return !at_line_end() || next_line(); }
  bool at_line_end() const { return *at_ == '\n' || *at_ == inline_mark_; }
  /// Fails if the line holds more.
  void end_line() const {
    if (!at_line_end()) fail_lacking("the end of the line");
  }

  /// The next word of this line, which stays unread; empty at its end.
  std::string_view peek() const;
  std::size_t words_left() const;
  /// Reads the next word if it is this one.
  bool accept(std::string_view expected);
  /// The same in any case. `expected` is in lower case.
  bool accept_in_any_case(std::string_view expected);
  std::string_view word(std::string_view what);

  // For a format whose tokens need no blanks between them, or may hold some.

  /// The next character, which is a line's end if this line has no more.
  char next() const { return *at_; }
  /// The text from the next word on. Each of its lines has its end.
  std::string_view rest() const { return {at_, line_ > 0 ? end_ : at_}; }
  /// The whole of this line, with its indentation and its comment.
  std::string_view whole_line() const;
  bool is_first_on_line() const { return at_ == first_word_; }
  /// Reads that many characters of rest(), which may span several lines.
  std::string_view take(std::size_t length) {
    const std::string_view taken(std::exchange(at_, at_ + length), length);
    for (const char c : taken) line_ += c == '\n' ? 1 : 0;
    skip_blanks();
    return taken;
  }

  double number(std::string_view what) {
    std::int64_t whole = 0;
    return accept_integer(whole) ? static_cast<double>(whole) : read_any_number(what);
  }
  std::int64_t integer(std::string_view what, std::int64_t low, std::int64_t high) {
    std::int64_t whole = 0;
    if (!accept_integer(whole)) whole = read_any_integer(what, low, high);
    if (whole < low || whole > high) fail_range(what, std::to_string(whole), low, high);
    return whole;
  }

  /// Reads the next word if it is an integer of up to 15 digits, as nearly every word of a large
  /// file is.
  bool accept_integer(std::int64_t& value) {
    const bool negative = *at_ == '-';
    const char* const first = at_ + (negative ? 1 : 0);
    const char* last = first;
    std::uint64_t size = 0;
    for (; static_cast<unsigned char>(*last - '0') < 10; ++last) {
      size = size * 10 + static_cast<std::uint64_t>(*last - '0');
    }
    if (last == first || last - first > 15 || !(*last == '\n' || is_blank(*last))) return false;
    value = negative ? -static_cast<std::int64_t>(size) : static_cast<std::int64_t>(size);
    at_ = last;
    skip_blanks();
    return true;
  }

  /// Reads how many instances a file holds, and fails if it has none of that index, from 1.
  std::size_t instance_count(std::size_t wanted);

  std::size_t line() const { return line_; }
  /// An upper bound on the words in the text, so that nothing is reserved on a header's word.
  std::size_t most_words() const { return text_->content().size() / 2 + 1; }
  [[noreturn]] void fail(const std::string& cause) const { text_->fail(line_, cause); }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\t'; }
  void skip_blanks() {
    while (is_blank(*at_)) ++at_;
  }
  double read_any_number(std::string_view what);
  std::int64_t read_any_integer(std::string_view what, std::int64_t low, std::int64_t high);
  [[noreturn]] void fail_lacking(std::string_view what) const;
  [[noreturn]] void fail_range(std::string_view what, const std::string& found, std::int64_t low,
                               std::int64_t high) const;

  const Text* text_;
  std::string_view comment_marks_;
  char inline_mark_;
  const char* first_word_ = nullptr;
  const char* at_;
  const char* end_;
  std::size_t line_ = 0;
};

}  // namespace bitclimb
