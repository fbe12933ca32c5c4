#pragma once

#include <bitclimb/text.hpp>
#include <span>
#include <vector>

namespace bitclimb {

/// Reads the lines of a Text that are not blank, split at blanks. Unlike WordReader it knows no
/// comments, since the name of a model's variable may hold a '#'.
class LinesOfWords {
 public:
  explicit LinesOfWords(const Text& text) : text_(&text), rest_(text.content()) {}

  /// False at the end.
  bool next() {
    for (words_.clear(); words_.empty() && !rest_.empty(); ++number_) {
      whole_ = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(whole_.size() + 1);
      for (std::size_t at = 0; (at = whole_.find_first_not_of(" \t", at)) != whole_.npos;)
        at += words_.emplace_back(whole_.substr(at, whole_.find_first_of(" \t", at) - at)).size();
    }
    return !words_.empty();
  }

  std::span<const std::string_view> words() const { return words_; }
  std::size_t size() const { return words_.size(); }
  std::string_view operator[](std::size_t k) const { return words_.at(k); }
  std::string_view whole() const { return whole_; }
  /// From word `first` to the end of word `last`. A name from a fixed MPS file may have blanks.
  std::string_view from_to(std::size_t first, std::size_t last) const {
    return {words_.at(first).begin(), words_.at(last).end()};
  }

  [[noreturn]] void fail(const std::string& cause) const { text_->fail(number_, cause); }

 private:
  const Text* text_;
  std::string_view rest_;
  std::string_view whole_;
  std::vector<std::string_view> words_;
  std::size_t number_ = 0;
};

}  // namespace bitclimb
