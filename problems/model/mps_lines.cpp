#include "mps_lines.hpp"

#include <algorithm>

namespace bitclimb::model {
namespace {

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

}  // namespace

bool MpsLines::needs_fixed_layout(const Text& text) {
  bool has_blank = false;
  for (MpsLines lines(text, Layout::free); lines.next();) {
    if (!lines.is_indented()) continue;
    const std::size_t words = lines.size();
    if (!lines.split_by_columns()) return false;
    has_blank |= lines.size() < words;
  }
  return has_blank;
}

bool MpsLines::next() {
  for (size_ = 0; size_ == 0 && words_.next_line();) {
    whole_ = words_.whole_line();
    if (whole_[0] == '*') continue;
    drop_comment();
    if (layout_ == Layout::free || !is_indented() || !split_by_columns()) split_at_blanks();
  }
  return size_ > 0;
}

/// A `$` that stands alone starts a comment, and so does any in place of the second row's name in
/// the fixed layout. Elsewhere a name may start with one.
void MpsLines::drop_comment() {
  constexpr std::size_t kSecondRow = 39;
  for (std::size_t at = 0; (at = whole_.find('$', at + 1)) != std::string_view::npos;) {
    const std::string_view rest = trimmed(whole_.substr(at + 1));
    const bool is_alone = rest.empty() || Tokens::is_space(whole_[at + 1]);
    const bool is_pair = Decimal::parse(rest.substr(rest.rfind(' ') + 1)).has_value();
    if (!Tokens::is_space(whole_[at - 1]) || (!is_alone && (at != kSecondRow || is_pair))) continue;
    // The blank stays, since a field ends at one.
    whole_ = whole_.substr(0, at);
    return;
  }
}

void MpsLines::split_at_blanks() {
  for (size_ = 0; size_ < fields_.size() && words_.rest().begin() < whole_.end();)
    fields_[size_++] = words_.word("");
}

bool MpsLines::split_by_columns() {
  constexpr auto kColumns = std::to_array<std::pair<std::size_t, std::size_t>>(
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}});
  const auto part = [&](std::size_t from, std::size_t to) {
    return trimmed(whole_.substr(std::min(from, whole_.size()), to - from));
  };
  size_ = 0;
  std::size_t end = 0;
  for (const auto& columns : kColumns) {
    if (!part(std::exchange(end, columns.second), columns.first).empty()) return false;
    const std::string_view field = part(columns.first, columns.second);
    if (!field.empty()) fields_.at(size_++) = field;
  }
  return whole_.find_first_not_of(' ', end) == std::string_view::npos;
}

}  // namespace bitclimb::model
