#include <algorithm>
#include <charconv>

#include "maxsat.hpp"

namespace bitclimb::maxsat {
namespace {

/// Weights and `top` can pass 2^63, so they are not read as other integers are.
std::uint64_t read_weight(WordReader& words, std::string_view what) {
  const std::string_view word = words.peek();
  std::uint64_t weight = 0;
  const auto parsed = std::from_chars(word.data(), word.data() + word.size(), weight);
  if (parsed.ec != std::errc() || parsed.ptr != word.data() + word.size()) {
    return words.integer(what, 0, std::numeric_limits<std::int64_t>::max());
  }
  words.word(what);
  return weight;
}

struct Header {
  bool weighted = true;
  std::optional<std::int64_t> variables;
  std::optional<std::int64_t> clauses;
  std::optional<std::uint64_t> top;
};

class ClauseReader {
 public:
  ClauseReader(const WordReader& words, const Header& header) : words_(words), header_(header) {}

  std::unique_ptr<Problem> read(Sense sense) {
    std::int64_t found = 0;
    // SATLIB's files end in a line with '%'.
    for (; words_.next_word() && !words_.accept("%"); ++found) {
      const std::int64_t weight = header_.weighted ? read_clause_weight() : 1;
      read_literals(found);
      clauses_.add(literals_, weight);
    }
    if (header_.clauses && found != *header_.clauses) {
      words_.fail(fmt::format("{} clauses declared, {} found", *header_.clauses, found));
    }
    while (words_.next_word()) {
      if (!words_.accept("0")) words_.fail("there is more after the '%' that ends the clauses");
    }
    const std::int64_t size = std::max<std::int64_t>(1, header_.variables.value_or(largest_));
    return std::make_unique<MaxSat>(size, std::move(clauses_), MaxSat::Value::falsified_weight,
                                    sense);
  }

 private:
  std::int64_t read_clause_weight() {
    if (words_.accept("h")) return Formula::kHard;
    const std::uint64_t weight = read_weight(words_, "a clause's weight");
    if (header_.top && weight >= *header_.top) return Formula::kHard;
    if (weight > static_cast<std::uint64_t>(Clauses::kMostWeight - clauses_.soft_weight())) {
      words_.fail(
          "the soft weights add up to more than 2^53, beyond which costs would not be exact");
    }
    return static_cast<std::int64_t>(weight);
  }

  void read_literals(std::int64_t found) {
    const std::int64_t most = header_.variables.value_or(kMaxSize);
    literals_.clear();
    while (true) {
      if (!words_.next_word()) {
        words_.fail(fmt::format("the file is cut short: clause {} does not end in 0", found + 1));
      }
      const std::int64_t literal = words_.integer("a literal", -most, most);
      if (literal == 0) return;
      largest_ = std::max(largest_, std::abs(literal));
      literals_.push_back(
          Formula::literal_of(static_cast<Index>(std::abs(literal) - 1), literal > 0));
    }
  }

  WordReader words_;
  Header header_;
  Clauses clauses_;
  std::vector<Formula::Literal> literals_;
  std::int64_t largest_ = 0;
};

/// A reader at the first line that is no comment.
WordReader start_of(const Text& text) {
  WordReader words(text, "c");
  while (words.next_line() && words.peek().starts_with('%')) {
  }
  return words;
}

Header read_counts(WordReader& words, bool weighted) {
  Header header;
  header.weighted = weighted;
  header.variables = words.integer("the number of variables", 0, kMaxSize);
  header.clauses = words.integer("the number of clauses", 0, kMaxEntries);
  if (weighted && !words.at_line_end())
    header.top = read_weight(words, "the weight of hard clauses");
  words.end_line();
  return header;
}

class Cnf final : public Format {
 public:
  std::string_view problem() const override { return "maxsat"; }

  Match recognise(const Text& text) const override {
    WordReader words = start_of(text);
    return words.accept("p") && words.accept("cnf") ? Match::sure : Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words = start_of(text);
    if (!words.accept("p") || !words.accept("cnf"))
      words.fail("expected the header 'p cnf VARIABLES CLAUSES'");
    const Header header = read_counts(words, false);
    return ClauseReader(words, header).read(options.sense.value_or(Sense::min));
  }
};

class Wcnf final : public Format {
 public:
  std::string_view problem() const override { return "maxsat"; }

  Match recognise(const Text& text) const override {
    WordReader words = start_of(text);
    if (words.accept("p")) return words.accept("wcnf") ? Match::sure : Match::no;
    if (text.extension() == ".wcnf") return Match::sure;
    // Without a header or a hard clause, the lines could be those of a CNF file that lost its
    // header.
    do {
      const bool hard = words.accept("h");
      std::string_view last;
      while (!words.at_line_end()) last = words.word("a literal");
      if (last != "0") return Match::no;
      if (hard) return Match::sure;
    } while (words.next_line());
    return Match::possible;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words = start_of(text);
    Header header;
    if (words.accept("p")) {
      if (!words.accept("wcnf")) words.fail("expected the header 'p wcnf VARIABLES CLAUSES TOP'");
      header = read_counts(words, true);
    }
    return ClauseReader(words, header).read(options.sense.value_or(Sense::min));
  }
};

}  // namespace

void declare_formats(Registry& registry) {
  registry.add<Cnf>("cnf", "DIMACS CNF: every clause is soft and weighs 1.");
  registry.add<Wcnf>("wcnf",
                     "Weighted CNF, with a `p wcnf` header or in the headerless form of 2022.");
}

}  // namespace bitclimb::maxsat
