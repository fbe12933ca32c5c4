#include <algorithm>
#include <unordered_map>

#include "reading.hpp"

namespace bitclimb::quadratic {
namespace {

class Gset final : public GraphFormat {
 public:
  Match recognise(const Text& text) const override {
    if (!starts_with_two_counts(text)) return Match::no;
    return text.extension() == ".sparse" ? Match::possible : Match::sure;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words(text, "%c");
    words.next_line();
    WordReader header = words;
    Terms terms =
        read_counted_entries(text, words, Terms::Meaning::cut, {"edges", "vertex", 1, true, true});
    expect_end(words, terms.pairs.size(), "edges");
    const auto loop = std::find_if(terms.pairs.begin(), terms.pairs.end(),
                                   [](Terms::Pair pair) { return pair.from == pair.to; });
    if (options.guessed && loop != terms.pairs.end()) {
      for (auto k = loop - terms.pairs.begin(); k >= 0; --k) header.next_line();
      header.fail(
          "a diagonal entry makes this a QUBO of unknown sense. Give --format mqlib (maximise), "
          "biqmac (minimise) or gset (Max-Cut, ignoring loops)");
    }
    if (options.guessed && text.extension() == ".qubo") {
      warn(text.name() +
           " has no diagonal entry, and is read as Max-Cut despite its name; for a "
           "QUBO, give --format mqlib or biqmac");
    }
    return finish(text, std::move(terms), options.sense.value_or(Sense::max));
  }
};

class Dimacs final : public GraphFormat {
 public:
  Match recognise(const Text& text) const override {
    WordReader words(text, "%c");
    return read_header_words(words) ? Match::sure : Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words(text, "%c");
    if (!read_header_words(words)) words.fail("expected the header 'p edge VERTICES EDGES'");
    const std::int64_t size = words.integer("the number of vertices", 1, kMaxSize);
    const auto declared =
        static_cast<std::size_t>(words.integer("the number of edges", 0, kMaxEntries));
    words.end_line();

    Terms terms{Terms::Meaning::cut, static_cast<std::size_t>(size)};
    std::unordered_map<std::uint64_t, double> listed;
    std::size_t lines = 0;
    while (words.next_line()) {
      if (words.accept("n")) continue;  // A vertex's weight, which no cut depends on.
      if (!words.accept("e")) words.fail("expected 'e' and an edge, found " + quote(words.peek()));
      const auto from = static_cast<Index>(words.integer("a vertex", 1, size) - 1);
      const auto to = static_cast<Index>(words.integer("a vertex", 1, size) - 1);
      const double weight = words.at_line_end() ? 1 : words.number("a weight");
      words.end_line();
      ++lines;
      const auto entry =
          listed.emplace(std::uint64_t{std::min(from, to)} << 32 | std::max(from, to), weight);
      if (entry.second) terms.add(from, to, weight);
      if (entry.first->second != weight)
        words.fail("this edge was listed before with another weight");
    }
    // Files that list each edge both ways count it either once or twice.
    if (lines != declared && listed.size() != declared) {
      words.fail(fmt::format("{} edges declared, {} found", declared, lines));
    }
    return finish(text, std::move(terms), options.sense.value_or(Sense::max));
  }

 private:
  static bool read_header_words(WordReader& words) {
    return words.next_line() && words.accept("p") &&
           (words.accept("edge") || words.accept("edges") || words.accept("col"));
  }
};

class MatrixMarket final : public GraphFormat {
 public:
  Match recognise(const Text& text) const override {
    return banner(text).empty() ? Match::no : Match::sure;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    const std::string kind = banner(text);
    const auto says = [&](std::string_view word) { return kind.find(word) != std::string::npos; };
    if (!says("coordinate") || says("complex") || says("skew") || says("hermitian")) {
      text.fail(1,
                "expected '%%MatrixMarket matrix coordinate', then real, integer or pattern, then "
                "general or symmetric");
    }
    WordReader words(text);
    words.next_line();
    const std::int64_t size = words.integer("the number of rows", 1, kMaxSize);
    if (words.integer("the number of columns", 1, kMaxSize) != size)
      words.fail("a graph's matrix must be square");
    const std::int64_t count = words.integer("the number of entries", 0, kMaxEntries);
    words.end_line();
    Terms terms{Terms::Meaning::cut, static_cast<std::size_t>(size)};
    read_entries(text, words, count, {"entries", "vertex", 1, says("pattern")}, terms);
    expect_end(words, count, "entries");
    return finish(text, std::move(terms), options.sense.value_or(Sense::max));
  }

 private:
  /// The first line in lower case, if it is a Matrix Market banner.
  static std::string banner(const Text& text) {
    WordReader words(text, "");
    if (!words.next_line() || !words.peek().starts_with('%')) return "";
    std::string line;
    while (!words.at_line_end() && line.size() < 200) line += words.word("").substr(0, 200);
    for (char& c : line) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket") ? line : "";
  }
};

}  // namespace

void declare_graph_formats(Registry& registry) {
  registry.add<Gset>("gset", "Gset and rudy edge lists: `n m`, then `i j w`.");
  registry.add<Dimacs>("dimacs", "DIMACS graphs: `p edge n m`, then `e i j`.");
  registry.add<MatrixMarket>("matrix_market", "A Matrix Market coordinate file, as a graph.");
}

}  // namespace bitclimb::quadratic
