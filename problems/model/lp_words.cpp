#include "lp_words.hpp"

#include <array>

namespace bitclimb::model {
namespace {

constexpr auto kEndsAName = [] {
  std::array<bool, 256> ends{true};
  for (const char c : std::string_view(" \t\n+-<>=:*^[]\\")) ends.at(c) = true;
  return ends;
}();

/// Where one starts like another, the longer comes first.
constexpr auto kKeywords = std::to_array<std::pair<std::string_view, LpSection>>({
    {"min", LpSection::minimise},
    {"minimize", LpSection::minimise},
    {"minimise", LpSection::minimise},
    {"minimum", LpSection::minimise},
    {"max", LpSection::maximise},
    {"maximize", LpSection::maximise},
    {"maximise", LpSection::maximise},
    {"maximum", LpSection::maximise},
    {"subject to", LpSection::rows},
    {"such that", LpSection::rows},
    {"st", LpSection::rows},
    {"st.", LpSection::rows},
    {"s.t.", LpSection::rows},
    {"lazy constraints", LpSection::rows},
    {"user cuts", LpSection::rows},
    {"delayed rows", LpSection::rows},
    {"model cuts", LpSection::rows},
    {"subject to:", LpSection::rows},
    {"bound", LpSection::bounds},
    {"bounds", LpSection::bounds},
    {"general constraints", LpSection::refused},
    {"gen", LpSection::generals},
    {"general", LpSection::generals},
    {"generals", LpSection::generals},
    {"integer", LpSection::generals},
    {"integers", LpSection::generals},
    {"bin", LpSection::binaries},
    {"binary", LpSection::binaries},
    {"binaries", LpSection::binaries},
    {"semi-continuous", LpSection::refused},
    {"semi continuous", LpSection::refused},
    {"semi integer", LpSection::refused},
    {"semi integers", LpSection::refused},
    {"partial integer", LpSection::refused},
    {"partial integers", LpSection::refused},
    {"s.c.", LpSection::refused},
    {"s.i.", LpSection::refused},
    {"p.i.", LpSection::refused},
    {"semi", LpSection::refused},
    {"semis", LpSection::refused},
    {"sos", LpSection::refused},
    {"pwl", LpSection::refused},
    {"pwlobj", LpSection::refused},
    {"genconstrs", LpSection::refused},
    {"scenario", LpSection::refused},
    {"end", LpSection::end},
});

/// These are common names of variables too, so each is a keyword only if no term has had it.
constexpr auto kWeakKeywords = std::to_array<std::pair<std::string_view, LpSection>>({
    {"gens", LpSection::generals},
    {"int", LpSection::generals},
    {"ints", LpSection::generals},
    {"bins", LpSection::binaries},
});

/// Whether the word stands alone in the text, outside comments.
bool has_word(std::string_view text, std::string_view word) {
  const auto ends_name = [](char c) { return kEndsAName[static_cast<unsigned char>(c)]; };
  for (std::size_t at = 0; (at = text.find(word, at + 1)) != std::string_view::npos;) {
    const std::size_t start = text.rfind('\n', at) + 1;
    if ((ends_name(text[at - 1]) || Tokens::is_digit(text[at - 1])) &&
        ends_name(text[at + word.size()]) &&
        text.substr(start, at - start).find('\\') == text.npos) {
      return true;
    }
  }
  return false;
}

/// Of the name at the start of a text that ends in a line end. Within brackets, as in x[1,-2], a
/// name may have any mark.
std::size_t name_length(std::string_view text, bool may_have_signs) {
  std::size_t length = 0;
  while (true) {
    const char c = text[length];
    if (length > 0 && (c == '[' || c == '(')) {
      const std::size_t close = text.find_first_of(c == '[' ? "[] \t\n" : "() \t\n", length + 1);
      if (text[close] == (c == '[' ? ']' : ')')) {
        length = close + 1;
        continue;
      }
    }
    const bool is_inner_sign = may_have_signs && length > 0 && (c == '+' || c == '-');
    if (kEndsAName[static_cast<unsigned char>(c)] && !is_inner_sign) return length;
    ++length;
  }
}

/// How much of the text the keyword takes, with any blanks for its one; 0 if it is not there.
std::size_t keyword_length(std::string_view text, std::string_view keyword) {
  const std::size_t blank = std::min(keyword.find(' '), keyword.size());
  if (!equals_in_any_case(text.substr(0, blank), keyword.substr(0, blank))) return 0;
  std::size_t length = blank;
  if (blank < keyword.size()) {
    const std::string_view second = keyword.substr(blank + 1);
    length = text.find_first_not_of(" \t", blank);
    if (length == blank || !equals_in_any_case(text.substr(length, second.size()), second))
      return 0;
    length += second.size();
  }
  return Tokens::is_space(text[length]) || text[length] == '\\' ? length : 0;
}

}  // namespace

std::vector<std::string> LpWords::long_keywords() {
  return {"bounds", "generals", "integers", "binary", "binaries"};
}

void LpWords::take_header() {
  const std::string_view keyword = header_.value_or(Header()).text;
  take(keyword.size());
  // Gurobi's lazy constraints have a level, which says when to enforce them.
  const bool has_level = equals_in_any_case(keyword.substr(0, 4), "lazy") &&
                         !tokens_.is_first_on_line() && tokens_.at_number() &&
                         tokens_.rest()[tokens_.rest().find_first_not_of(" \t", 1)] == '\n';
  if (has_level) take(1);
}

void LpWords::classify() {
  header_.reset();
  const bool may_be_name = !tokens_.at_end() && !tokens_.at_number();
  name_ = tokens_.rest().substr(
      0, may_be_name ? name_length(tokens_.rest(), dialect_ == Dialect::gurobi) : 0);
  if (!name_.empty() && tokens_.is_first_on_line() && !at_label()) find_header();
}

void LpWords::find_header() {
  const int initial = std::tolower(static_cast<unsigned char>(name_[0]));
  for (const auto& keyword : kKeywords) {
    if (keyword.first[0] != initial) continue;
    if (const std::size_t length = keyword_length(tokens_.rest(), keyword.first); length > 0) {
      header_ = {keyword.second, tokens_.rest().substr(0, length)};
      return;
    }
  }
  for (const auto& keyword : kWeakKeywords) {
    if (equals_in_any_case(name_, keyword.first) &&
        !has_word(content_.substr(0, name_.data() - content_.data()), name_)) {
      header_ = {keyword.second, name_};
    }
  }
}

std::string_view LpWords::take_name() {
  const std::string_view found = name();
  if (found.empty()) tokens_.fail_expecting("a variable");
  take(found.size());
  return found;
}

std::size_t LpWords::label_length() const {
  // A label may start with a digit, which no variable does, and have signs in either dialect.
  const std::string_view rest = tokens_.rest();
  const bool is_longer =
      tokens_.at_number() ||
      (!name_.empty() && (rest[name_.size()] == '-' || rest[name_.size()] == '+'));
  const std::size_t length = is_longer ? name_length(rest, true) : name_.size();
  return length > 0 && rest[rest.find_first_not_of(" \t", length)] == ':' ? length : 0;
}

std::string_view LpWords::take_label() {
  const std::size_t length = label_length();
  if (length == 0) return {};
  const std::string_view rest = tokens_.rest();
  take(rest.find(':', length) + 1);
  return rest.substr(0, length);
}

int LpWords::take_signs() {
  int sign = 0;
  while (tokens_.next() == '+' || tokens_.next() == '-') {
    sign = (sign < 0) != (tokens_.next() == '-') ? -1 : 1;
    take(1);
  }
  return sign;
}

Decimal LpWords::take_number() {
  if (!tokens_.at_number()) tokens_.fail_expecting("a number");
  Decimal number = tokens_.take_number();
  if (tokens_.next() == ',') tokens_.fail("this format takes decimal points, not commas");
  classify();
  return number;
}

bool LpWords::at_infinity() const {
  return equals_in_any_case(name(), "inf") || equals_in_any_case(name(), "infinity");
}

std::optional<Relation> LpWords::take_relation() {
  if (tokens_.next() != '<' && tokens_.next() != '>' && tokens_.next() != '=') return std::nullopt;
  const std::string_view marks = tokens_.rest().substr(0, tokens_.rest().find_first_not_of("<>="));
  const bool is_less = marks.find('<') != std::string_view::npos;
  const bool is_more = marks.find('>') != std::string_view::npos;
  if (marks.size() > 2 || (marks.size() == 2 && marks.find('=') == std::string_view::npos)) {
    tokens_.fail_expecting("<=, >= or =");
  }
  take(marks.size());
  return is_less ? Relation::at_most : is_more ? Relation::at_least : Relation::equal;
}

}  // namespace bitclimb::model
