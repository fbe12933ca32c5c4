#include "reading.hpp"

#include <algorithm>

#include "repeats.hpp"

namespace bitclimb::quadratic {
namespace {

constexpr std::string_view kOffsetKey = "ObjectiveOffset";

}  // namespace

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::optional<Decimal> parse_printed(std::string_view value) {
  const bool is_wrapped =
      value.ends_with(')') &&
      (value.starts_with("Decimal(") || value.starts_with("np.") || value.starts_with("NP."));
  if (!is_wrapped) return Decimal::parse(value);
  value = value.substr(value.find('(') + 1);
  value.remove_suffix(1);
  const bool is_quoted = value.size() > 2 && value.starts_with('\'') && value.ends_with('\'');
  return Decimal::parse(is_quoted ? value.substr(1, value.size() - 2) : value);
}

bool is_markup(const Text& text) {
  constexpr std::string_view kBanner = "%%matrixmarket";
  const auto skip_blanks = [](std::string_view rest) {
    return rest.substr(std::min(rest.find_first_not_of(" \t\n"), rest.size()));
  };
  const std::string_view start = skip_blanks(text.content());
  return in_lower_case(start.substr(0, kBanner.size())) == kBanner || start.starts_with("<?") ||
         start.starts_with("<!") || start.starts_with("<graphml") ||
         (start.starts_with('{') && skip_blanks(start.substr(1)).starts_with('"'));
}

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

// Most of the time of reading a large file is spent here, so everything that it calls is inlined.
[[gnu::flatten]] void read_entries(const Text& text, WordReader& words, std::size_t count,
                                   const EntryRules& rules, Terms& terms) {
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

  reserve_terms(terms, std::min(count, words.most_words() / 2));
  terms.is_doubled = rules.count_twice;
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
    Decimal weight = weighted ? read_decimal(words, "a weight") : 1;
    if (rules.count_twice && from != to) weight += weight;
    terms.add(from, to, weight);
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

void reserve_terms(Terms& terms, std::size_t count) {
  reserve_large(terms.pairs, count);
  terms.weights.reserve(count + 1);
}

std::optional<Decimal> stated_offset(const Text& text) {
  const std::string_view all = text.content();
  std::optional<Decimal> offset;
  for (std::size_t at = all.find(kOffsetKey); at != all.npos;
       at = all.find(kOffsetKey, all.find('\n', at))) {
    const std::size_t start = all.rfind('\n', at) + 1;
    if (start == at || all.find_first_not_of("#% \t", start) != at) continue;
    std::string_view value =
        all.substr(at + kOffsetKey.size(), all.find('\n', at) - at - kOffsetKey.size());
    value.remove_prefix(std::min(value.find_first_not_of(" \t:="), value.size()));
    value = value.substr(0, value.find_last_not_of(" \t") + 1);
    const auto line = [&] { return 1 + std::ranges::count(all.substr(0, at), '\n'); };
    if (offset) text.fail(line(), "there is a second ObjectiveOffset");
    offset = Decimal::parse(value);
    if (!offset)
      text.fail(line(), "expected a number after ObjectiveOffset, found " + quote(value));
  }
  return offset;
}

bool starts_with_offset(const Text& text) {
  // QOBLIB's files have a few kilobytes of comments above it.
  constexpr std::size_t kBytesSearched = 1 << 18;
  return text.content().substr(0, kBytesSearched).find(kOffsetKey) != std::string_view::npos &&
         stated_offset(text);
}

Sense given_sense(const Text& text, const ReadOptions& options) {
  if (options.sense) return *options.sense;
  text.fail(0,
            "a matrix does not say whether to minimise or maximise; give --minimize or "
            "--maximize (in a config, `sense`)");
}

std::string advise_on_weight(std::string_view name) {
  return fmt::format(
      "nothing is named weight, but {} has numbers. Give --weight {} if those are the weights, or "
      "--weight {} if every edge weighs 1",
      quote(name), quote(name), kNoWeight);
}

void refuse_named_weight(const Text& text, const ReadOptions& options) {
  if (options.weight.empty()) return;
  text.fail(0, "--weight chooses among named columns or attributes, and this file has none");
}

bool has_weighted_loop(const Terms& terms) {
  for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
    if (terms.pairs[k].is_diagonal() && terms.weights.rounded()[k] != 0) return true;
  }
  return false;
}

std::string advise_on_diagonal(std::string_view format) {
  return fmt::format(
      "it has entries on the diagonal, so it may be a QUBO. Give --format {0}_qubo with --minimize "
      "or --maximize (x'Qx as written), or --format {0} (Max-Cut, ignoring loops)",
      format);
}

std::unique_ptr<Problem> finish_arcs(const Text& text, Terms terms, const ReadOptions& options) {
  keep_one_direction(terms);
  return finish(text, std::move(terms), options.sense.value_or(Sense::max));
}

std::unique_ptr<Problem> finish(const Text& text, Terms terms, Sense sense,
                                const Decimal& constant) {
  auto problem = make_quadratic(std::move(terms), constant, sense);
  if (problem->loops() > 0) {
    warn(fmt::format("{}: loops are never cut, and are ignored ({} found)", text.name(),
                     problem->loops()));
  }
  if (problem->repeats() > 0) {
    warn(fmt::format("{}: repeated entries add up, in either order of their ends ({} found)",
                     text.name(), problem->repeats()));
  }
  return problem;
}

}  // namespace bitclimb::quadratic
