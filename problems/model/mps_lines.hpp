#pragma once

#include <array>

#include "tokens.hpp"

namespace bitclimb::model {

/// The lines of an MPS file that are no comments, split into fields.
class MpsLines {
 public:
  /// In the fixed layout a field is known by its columns, and so a name may have blanks.
  enum class Layout { free, fixed };

  MpsLines(const Text& text, Layout layout)
      : words_(text, "", WordReader::kNoMark), layout_(layout) {}

  /// Whether each line of data keeps to the fixed columns, and some name has a blank.
  static bool needs_fixed_layout(const Text& text);

  /// False at the end.
  bool next();
  bool is_indented() const { return Tokens::is_space(whole_[0]); }
  /// Whether the columns of the first name, in the fixed layout, are blank.
  bool has_blank_name() const { return whole_.find_first_not_of(' ') >= 12; }
  /// Fields that are blank are left out.
  std::size_t size() const { return size_; }
  std::string_view operator[](std::size_t k) const { return fields_.at(k); }
  std::size_t line() const { return words_.line(); }

  [[noreturn]] void fail(const std::string& cause) const { words_.fail(cause); }
  [[noreturn]] void fail_expecting(std::string_view what) const {
    fail(fmt::format("expected {}, found {}", what, quote(whole_)));
  }

 private:
  void split_at_blanks();
  void drop_comment();
  /// False if the line has something between the fields.
  bool split_by_columns();

  WordReader words_;
  Layout layout_;
  std::string_view whole_;
  /// One more than any line may have.
  std::array<std::string_view, 7> fields_;
  std::size_t size_ = 0;
};

}  // namespace bitclimb::model
