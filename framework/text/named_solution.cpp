#include "text/named_solution.hpp"

#include <algorithm>
#include <bitclimb/error.hpp>
#include <cmath>

namespace bitclimb {
namespace {

using Named = ModelNames::Named;

constexpr std::string_view kValueMark = "=obj=";

/// MIPLIB's checker reads no longer number.
std::string short_text(const Decimal& number) {
  constexpr std::size_t kLongest = 30;
  std::string text = number.text();
  return text.size() <= kLongest ? text : fmt::format("{}", number.rounded());
}

/// A name may have a '#', at which a WordReader would end the line.
std::vector<std::string_view> split_line(std::string_view line) {
  std::vector<std::string_view> words;
  while (true) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (line.empty()) return words;
    line.remove_prefix(words.emplace_back(line.substr(0, line.find_first_of(" \t"))).size());
  }
}

template <class Visit>
void for_lines(const Text& text, Visit visit) {
  std::size_t number = 0;
  for (std::string_view rest = text.content(); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(line.size() + 1);
    ++number;
    const std::vector<std::string_view> words = split_line(line);
    if (words.empty()) continue;
    // A name may start like a comment.
    const bool is_pair = words.size() == 2 && words[0] != "#" && Decimal::parse(words[1]);
    if (is_pair || !words[0].starts_with('#')) visit(words, number);
  }
}

enum class Form { other, pairs, literals };

Form form_of(const Text& text) {
  std::optional<Form> first;
  bool has_literals = false;
  bool is_own_output = false;
  for_lines(text, [&](const std::vector<std::string_view>& words, std::size_t /*line*/) {
    const bool is_pair = words.size() > 1 && Decimal::parse(words.back()) &&
                         words[0].find_first_not_of("01,;[]") != std::string_view::npos &&
                         !words[0].starts_with('{');
    if (!first) first = is_pair || starts_named_solution(words[0]) ? Form::pairs : Form::other;
    has_literals |= words[0] == "v" && words.size() > 1 && !Decimal::parse(words[1]);
    is_own_output |= words[0] == "solution" && words.size() == 2 && !has_literals;
  });
  if (has_literals) return Form::literals;
  return is_own_output ? Form::other : first.value_or(Form::other);
}

std::vector<Named> read_pairs(const Text& text) {
  std::vector<Named> values;
  for_lines(text, [&](const std::vector<std::string_view>& words, std::size_t line) {
    if (starts_named_solution(words[0])) return;
    const std::optional<Decimal> value = Decimal::parse(words.back());
    if (words.size() < 2 || !value) {
      text.fail(line, fmt::format("expected a name and a number, found {}", quote(words.back())));
    }
    // A name from a fixed MPS file may have blanks.
    const bool has_sign = words.size() > 2 && words[words.size() - 2] == "=";
    const std::string_view last = words[words.size() - (has_sign ? 3 : 2)];
    values.push_back({std::string(words[0].begin(), last.end()), *value});
  });
  return values;
}

/// Those of the last solution. A line `o` or `s` parts one from the next.
std::vector<Named> read_literals(const Text& text) {
  std::vector<Named> values;
  bool has_ended = false;
  for_lines(text, [&](const std::vector<std::string_view>& words, std::size_t /*line*/) {
    has_ended |= words[0] == "o" || words[0] == "s";
    if (words[0] != "v") return;
    if (std::exchange(has_ended, false)) values.clear();
    for (const std::string_view word : std::span(words).subspan(1)) {
      const bool is_false = word.starts_with('-') || word.starts_with('~');
      values.push_back({std::string(word.substr(is_false ? 1 : 0)), is_false ? 0 : 1});
    }
  });
  return values;
}

}  // namespace

Decoded ModelNames::as_decoded(std::span<const Named> named) {
  Decoded decoded;
  for (const Named& each : named) {
    NamedValue& made = decoded.emplace_back(NamedValue{each.name, each.value.rounded()});
    if (each.value.is_whole() && std::abs(each.value.rounded()) < 0x1p63) {
      made.value = static_cast<std::int64_t>(each.value.in_units(0));
    }
  }
  return decoded;
}

bool starts_named_solution(std::string_view word) { return word.starts_with(kValueMark); }

std::optional<Bits> named_solution_in(const Text& text, const ModelNames& names) {
  const Form form = starts_named_solution(text.content()) ? Form::pairs : form_of(text);
  if (form == Form::other) return std::nullopt;
  const std::vector<Named> values = form == Form::pairs ? read_pairs(text) : read_literals(text);
  try {
    return names.encode(values);
  } catch (const InputError& error) {
    text.fail(0, fmt::format("{} (read as {})", error.what(),
                             form == Form::pairs ? "lines of NAME VALUE" : "literals"));
  }
}

std::string to_named_solution(const Result& result, const ModelNames& names) {
  std::string text = fmt::format("{} {}\n", kValueMark, short_text(exact_value_of(result)));
  for (const Named& variable : names.values(result.solution, ModelNames::Zeros::left_out)) {
    text += fmt::format("{} {}\n", variable.name, short_text(variable.value));
  }
  return text;
}

Decimal exact_value_of(const Result& result) {
  const std::string digits =
      result.exact_value.empty() ? fmt::format("{}", result.value) : result.exact_value;
  return Decimal::parse(digits).value_or(0);
}

}  // namespace bitclimb
