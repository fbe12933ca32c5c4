#pragma once

#include <bitclimb/text.hpp>
#include <span>
#include <vector>

namespace bitclimb {

/// The lines of a Text that are not blank, each as a list of its words. It knows no comments, since
/// the name of a model's variable may hold a '#'.
class LinesOfWords {
 public:
  explicit LinesOfWords(const Text& text) : reader_(text, "", WordReader::kNoMark) {}

  /// False at the end.
  bool next() {
    words_.clear();
    for (reader_.next_line(); !reader_.at_line_end();) words_.push_back(reader_.word(""));
    return !words_.empty();
  }

  std::span<const std::string_view> words() const { return words_; }
  std::size_t size() const { return words_.size(); }
  std::string_view operator[](std::size_t k) const { return words_.at(k); }
  std::string_view whole() const { return reader_.whole_line(); }
  /// From word `first` to the end of word `last`. A name from a fixed MPS file may have blanks.
  std::string_view from_to(std::size_t first, std::size_t last) const {
    return {words_.at(first).begin(), words_.at(last).end()};
  }

  [[noreturn]] void fail(const std::string& cause) const { reader_.fail(cause); }

 private:
  WordReader reader_;
  std::vector<std::string_view> words_;
};

}  // namespace bitclimb
