#pragma once

#include "printed_doubles.hpp"

namespace bitclimb::model {

enum class LpSection { minimise, maximise, rows, bounds, generals, binaries, end, refused };

/// The words of an LP file. Each member leaves it at the next one.
class LpWords {
 public:
  LpWords(const Text& text, PrintedDoubles& numbers) : cursor_(text), numbers_(&numbers) { skip(); }

  const Cursor& cursor() const { return cursor_; }

  struct Header {
    LpSection section;
    /// As it is written.
    std::string_view text;
  };
  /// The keyword that starts here, if any does.
  const std::optional<Header>& header() const { return header_; }
  void take_header() { take(header_.value_or(Header()).text.size()); }
  /// Whether the section, or the file, has ended.
  bool at_break() const { return header_ || cursor_.at_end(); }

  bool accept(char mark) {
    if (cursor_.peek() != mark) return false;
    take(1);
    return true;
  }
  /// The name that starts here, which stays unread; empty if there is none.
  std::string_view name() const { return header_ ? std::string_view() : name_; }
  std::string_view take_name();
  /// Whether a name and a colon come next.
  bool at_label() const;
  /// Reads them, and returns the name; empty if there is none.
  std::string_view take_label();

  /// Of any number of signs: 1 or -1, or 0 for none.
  int take_signs();
  Decimal take_number();
  bool at_infinity() const;
  std::optional<Relation> take_relation();

 private:
  void take(std::size_t length) {
    cursor_.take(length);
    skip();
  }
  void skip();
  void find_header();

  Cursor cursor_;
  PrintedDoubles* numbers_;
  std::string_view name_;
  std::optional<Header> header_;
};

}  // namespace bitclimb::model
