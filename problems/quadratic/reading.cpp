#include "reading.hpp"

#include <algorithm>

namespace bitclimb::quadratic {

bool is_line_of_counts(WordReader words, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) {
    if (words.at_line_end()) return false;
    const std::string_view word = words.word("a count");
    if (word.find_first_not_of("0123456789") != std::string_view::npos && !parse_number(word))
      return false;
  }
  return words.at_line_end();
}

bool starts_with_two_counts(const Text& text) {
  WordReader words(text, "%c");
  return words.next_line() && is_line_of_counts(words, 2);
}

void read_entries(const Text& text, WordReader& words, std::size_t count, const EntryRules& rules,
                  Terms& terms) {
  const auto size = static_cast<std::int64_t>(terms.size);
  const std::int64_t lowest = rules.may_count_from_zero ? 0 : rules.first_index;
  const std::int64_t highest = size - 1 + rules.first_index;
  const std::string an_index = fmt::format("a {}", rules.index);
  std::size_t line_with_zero = 0;
  std::size_t line_with_highest = 0;
  const auto read_index = [&] {
    const std::int64_t index = words.integer(an_index, -kMaxEntries, 100 * kMaxEntries);
    if (index <= 0 || index >= highest) [[unlikely]] {
      if (index < lowest || index > highest) {
        words.fail(fmt::format("there is no {} {} of {}; they count from {}", rules.index, index,
                               size, rules.first_index));
      }
      (index == highest ? line_with_highest : line_with_zero) = words.line();
    }
    return static_cast<Index>(index - rules.first_index);
  };

  reserve_large(terms.pairs, std::min(count, words.most_words() / 2));
  reserve_large(terms.weights, terms.pairs.capacity());
  bool weighted = true;
  for (std::size_t found = 0; found < count; ++found) {
    if (!words.next_line()) {
      words.fail(fmt::format("the file is cut short: {} {} declared, {} found", count,
                             rules.entries, found));
    }
    const Index from = read_index();
    const Index to = read_index();
    if (found == 0 && rules.weights_optional) weighted = !words.at_line_end();
    if (!weighted && !words.at_line_end())
      words.fail("this line has a weight, but the first had none");
    terms.add(from, to, weighted ? words.number("a weight") : 1);
    words.end_line();
  }

  if (line_with_zero == 0 || rules.first_index == 0) return;
  if (line_with_highest != 0) {
    text.fail(
        line_with_zero,
        fmt::format("there is a {0} 0 here and a {0} {1} on line {2}, but only {1} are declared",
                    rules.index, size, line_with_highest));
  }
  for (Terms::Pair& pair : terms.pairs) pair = {pair.from + 1, pair.to + 1};
  warn(fmt::format("{}: line {} has a {} 0, so {} count from 0", text.name(), line_with_zero,
                   rules.index, rules.index == "vertex" ? "vertices" : "variables"));
}

Terms read_counted_entries(const Text& text, WordReader& words, Terms::Meaning meaning,
                           const EntryRules& rules) {
  Terms terms{meaning, static_cast<std::size_t>(words.integer("the size", 1, kMaxSize))};
  const std::int64_t count =
      words.integer(fmt::format("the number of {}", rules.entries), 0, kMaxEntries);
  words.end_line();
  read_entries(text, words, count, rules, terms);
  return terms;
}

void expect_end(WordReader& words, std::size_t declared, std::string_view entries) {
  const WordReader before = words;
  std::size_t more = 0;
  while (words.next_line()) ++more;
  if (more == 0) return;
  words = before;
  words.next_line();
  words.fail(fmt::format("{} {} declared, {} found", declared, entries, declared + more));
}

std::unique_ptr<Problem> finish(const Text& text, Terms terms, Sense sense) {
  if (terms.meaning == Terms::Meaning::cut) {
    const auto loops = std::count_if(terms.pairs.begin(), terms.pairs.end(),
                                     [](Terms::Pair pair) { return pair.from == pair.to; });
    if (loops > 0)
      warn(fmt::format("{}: loops are never cut, and are ignored ({} found)", text.name(), loops));
  }
  auto problem = std::make_unique<Quadratic>(std::move(terms), sense);
  if (problem->repeats() > 0) {
    warn(fmt::format("{}: repeated entries add up, in either order of their ends ({} found)",
                     text.name(), problem->repeats()));
  }
  return problem;
}

}  // namespace bitclimb::quadratic
