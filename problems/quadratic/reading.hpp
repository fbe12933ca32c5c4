#pragma once

#include "quadratic.hpp"

namespace bitclimb::quadratic {

struct GraphFormat : Format {
  std::string_view problem() const override { return "maxcut"; }
};

struct QuboFormat : Format {
  std::string_view problem() const override { return "qubo"; }
};

std::string in_lower_case(std::string_view text);

/// Whether the text starts as JSON, XML or Matrix Market do. Their lines can look like anything.
bool is_markup(const Text& text);

/// A number as Python prints it, which for some types is np.float64(1.5) or Decimal('1.5').
std::optional<Decimal> parse_printed(std::string_view value);

/// Whether the reader's line is that many whole numbers, of any size, and nothing else.
bool is_line_of_counts(WordReader words, std::size_t count);

/// Whether the text starts with the line `n m`.
bool starts_with_two_counts(const Text& text);

/// How the lines `i j w` of a file are to be read.
struct EntryRules {
  /// What the file calls its entries and their indices, for errors.
  std::string_view entries = "entries";
  std::string_view index = "variable";
  std::int64_t first_index = 1;
  /// Whether a weight may be left out, to mean 1. Then it must be on every line.
  bool weights_optional = false;
  /// Accepts indices from 0, if none is then too large, and says so.
  bool may_count_from_zero = false;
  /// Whether an entry off the diagonal stands for its mirror image too.
  bool count_twice = false;
};

/// Reads `count` entries into `terms`, whose size is set, with indices made to count from 0.
void read_entries(const Text& text, WordReader& words, std::size_t count, const EntryRules& rules,
                  Terms& terms);

/// Reads the line `n m` that the reader is at, and the m entries after it.
Terms read_counted_entries(const Text& text, WordReader& words, Terms::Meaning meaning,
                           const EntryRules& rules);

/// Fails if there are more lines after the declared entries.
void expect_end(WordReader& words, std::size_t declared, std::string_view entries);

void reserve_terms(Terms& terms, std::size_t count);

/// The constant of QOBLIB's comment `# ObjectiveOffset 10`, if the text has one.
std::optional<Decimal> stated_offset(const Text& text);
/// Whether it has one among its first comments, without reading all of a large file.
bool starts_with_offset(const Text& text);

/// For a format that has no sense of its own. Fails if the user gave none.
Sense given_sense(const Text& text, const ReadOptions& options);

/// The value of ReadOptions::weight under which every edge weighs 1.
inline constexpr std::string_view kNoWeight = "none";
/// The refusal of a graph that has numbers under `name`, and none under a name of a weight.
std::string advise_on_weight(std::string_view name);
/// For a format whose weights have no name. Fails if the user gave one.
void refuse_named_weight(const Text& text, const ReadOptions& options);

bool has_weighted_loop(const Terms& terms);
/// The refusal of a file with such a loop, which that format and its twin for QUBOs can both read.
std::string advise_on_diagonal(std::string_view format);

/// Makes the problem, and warns of loops and repeats.
std::unique_ptr<Problem> finish(const Text& text, Terms terms, Sense sense,
                                const Decimal& constant = 0);
/// The same for a graph that may be stored with every edge both ways.
std::unique_ptr<Problem> finish_arcs(const Text& text, Terms terms, const ReadOptions& options);

}  // namespace bitclimb::quadratic
