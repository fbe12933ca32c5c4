#pragma once

#include "tokens.hpp"

namespace bitclimb::model {

enum class LpSection { minimise, maximise, rows, bounds, generals, binaries, end, refused };

/// The words of an LP file. Each member leaves it at the next one.
class LpWords {
 public:
  /// For CPLEX, `a-b` is a difference. Gurobi puts blanks between all tokens, and there it is a
  /// name.
  enum class Dialect { cplex, gurobi };

  LpWords(const Text& text, Dialect dialect)
      : content_(text.content()), tokens_(text, "", '\\'), dialect_(dialect) {
    classify();
  }

  /// The keywords of sections that a misspelling could turn into the name of a variable.
  static std::vector<std::string> long_keywords();

  const Tokens& tokens() const { return tokens_; }

  struct Header {
    LpSection section;
    /// As it is written.
    std::string_view text;
  };
  /// The keyword that starts here, if any does.
  const std::optional<Header>& header() const { return header_; }
  void take_header();
  /// Whether the section, or the file, has ended.
  bool at_break() const { return header_ || tokens_.at_end(); }

  bool accept(char mark) {
    if (tokens_.next() != mark) return false;
    take(1);
    return true;
  }
  /// The name that starts here, which stays unread; empty if there is none.
  std::string_view name() const { return header_ ? std::string_view() : name_; }
  std::string_view take_name();
  /// Whether a name and a colon come next.
  bool at_label() const { return label_length() > 0; }
  /// Reads them, and returns the name; empty if there is none.
  std::string_view take_label();

  /// Of any number of signs: 1 or -1, or 0 for none.
  int take_signs();
  Decimal take_number();
  bool at_infinity() const;
  std::optional<Relation> take_relation();

 private:
  void take(std::size_t length) {
    tokens_.take_token(length);
    classify();
  }
  void classify();
  void find_header();
  /// Of the label that starts here, or 0.
  std::size_t label_length() const;

  std::string_view content_;
  Tokens tokens_;
  Dialect dialect_;
  std::string_view name_;
  std::optional<Header> header_;
};

}  // namespace bitclimb::model
