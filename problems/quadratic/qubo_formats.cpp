#include <algorithm>

#include "reading.hpp"

namespace bitclimb::quadratic {
namespace {

/// Reads `n m` and one triangle of a symmetric matrix, so that an off-diagonal entry counts twice.
Terms read_triangle(const Text& text, WordReader& words) {
  Terms terms =
      read_counted_entries(text, words, Terms::Meaning::product, {.may_count_from_zero = true});
  for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
    if (terms.pairs[k].from != terms.pairs[k].to) terms.weights[k] *= 2;
  }
  return terms;
}

class Orlib final : public QuboFormat {
 public:
  bool holds_many() const override { return true; }

  Match recognise(const Text& text) const override {
    WordReader words(text);
    const bool fits = words.next_line() && is_line_of_counts(words, 1) && words.next_line() &&
                      is_line_of_counts(words, 2) &&
                      (words.words_left() == 2 && (!words.next_line() || words.words_left() == 3));
    return fits ? Match::sure : Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words(text);
    words.next_line();
    const std::size_t count = words.instance_count(options.index);
    words.end_line();
    Terms chosen;
    std::size_t entries = 0;
    for (std::size_t instance = 1; instance <= count; ++instance) {
      if (!words.next_line())
        words.fail(fmt::format("{} instances declared, {} found", count, instance - 1));
      Terms terms = read_triangle(text, words);
      entries = terms.pairs.size();
      if (instance == options.index) chosen = std::move(terms);
    }
    expect_end(words, entries, "entries");
    return finish(text, std::move(chosen), options.sense.value_or(Sense::max));
  }
};

/// Biq Mac's and MQLib's files look alike, and differ only in sense.
class Triangle final : public QuboFormat {
 public:
  Triangle(Sense sense, std::string_view own_extension)
      : sense_(sense), own_extension_(own_extension) {}

  Match recognise(const Text& text) const override {
    if (!starts_with_two_counts(text)) return Match::no;
    return !own_extension_.empty() && text.extension() == own_extension_ ? Match::sure
                                                                         : Match::possible;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words(text, "%c");
    words.next_line();
    Terms terms = read_triangle(text, words);
    expect_end(words, terms.pairs.size(), "entries");
    return finish(text, std::move(terms), options.sense.value_or(sense_));
  }

 private:
  Sense sense_;
  std::string_view own_extension_;
};

class Qbsolv final : public QuboFormat {
 public:
  Match recognise(const Text& text) const override {
    WordReader words(text, "%c");
    return words.next_line() && words.accept("p") && words.accept("qubo") ? Match::sure : Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words(text, "%c");
    if (!words.next_line() || !words.accept("p") || !words.accept("qubo")) {
      words.fail("expected the header 'p qubo 0 NODES DIAGONALS COUPLERS'");
    }
    words.word("the topology");
    Terms terms{Terms::Meaning::product,
                static_cast<std::size_t>(words.integer("the number of nodes", 1, kMaxSize))};
    const std::int64_t diagonals = words.integer("the number of diagonals", 0, kMaxEntries);
    const std::int64_t count =
        diagonals + words.integer("the number of couplers", 0, kMaxEntries - diagonals);
    words.end_line();
    read_entries(text, words, count, {.index = "node", .first_index = 0}, terms);
    expect_end(words, count, "entries");
    return finish(text, std::move(terms), options.sense.value_or(Sense::min));
  }
};

/// dimod's COO text. A comment such as `# vartype=SPIN` says what its variables are.
class Coo final : public QuboFormat {
 public:
  explicit Coo(bool always_spin) : always_spin_(always_spin) {}

  Match recognise(const Text& text) const override {
    if (stated_meaning(text)) return always_spin_ ? Match::no : Match::sure;
    WordReader words(text);
    return words.next_line() && is_line_of_counts(words, 3) ? Match::possible : Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    const std::optional<Terms::Meaning> stated = stated_meaning(text);
    if (always_spin_ && stated == Terms::Meaning::product)
      text.fail(0, "it says vartype=BINARY, not SPIN");
    if (!always_spin_ && !stated) {
      warn(text.name() +
           " names no vartype, and was read as BINARY; the format coo_spin reads it as SPIN");
    }
    Terms terms{always_spin_ ? Terms::Meaning::spin : stated.value_or(Terms::Meaning::product)};
    for (WordReader words(text); words.next_line();) {
      const auto from = static_cast<Index>(words.integer("a variable", 0, kMaxSize - 1));
      const auto to = static_cast<Index>(words.integer("a variable", 0, kMaxSize - 1));
      terms.add(from, to, words.number("a bias"));
      words.end_line();
      terms.size = std::max<std::size_t>(terms.size, std::max(from, to) + 1);
    }
    if (terms.pairs.empty()) text.fail(0, "it has no entries");
    return finish(text, std::move(terms), options.sense.value_or(Sense::min));
  }

 private:
  static std::optional<Terms::Meaning> stated_meaning(const Text& text) {
    std::string start(text.content().substr(0, 1 << 16));
    for (char& c : start) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    const std::size_t key = start.find("vartype");
    if (key == std::string::npos || start.find('#', start.rfind('\n', key) + 1) > key)
      return std::nullopt;
    const std::string_view rest = std::string_view(start).substr(key, start.find('\n', key) - key);
    if (rest.find("spin") != std::string_view::npos) return Terms::Meaning::spin;
    if (rest.find("binary") != std::string_view::npos) return Terms::Meaning::product;
    text.fail(1 + std::count(start.data(), start.data() + key, '\n'),
              "the vartype must be BINARY or SPIN");
  }

  bool always_spin_;
};

}  // namespace

void declare_qubo_formats(Registry& registry) {
  registry.add<Orlib>("orlib", "OR-Library's bqp files: several instances, maximised.");
  registry.add<Format>(
      "biqmac", "Biq Mac's .sparse files: minimised.", {},
      [](const Parameters& /*p*/) { return std::make_unique<Triangle>(Sense::min, ".sparse"); });
  registry.add<Format>("mqlib", "MQLib's QUBO files: maximised.", {}, [](const Parameters& /*p*/) {
    return std::make_unique<Triangle>(Sense::max, "");
  });
  registry.add<Qbsolv>("qbsolv", "D-Wave's .qubo files: minimised.");
  registry.add<Format>("coo", "dimod's COO text, binary or spin as its header says: minimised.", {},
                       [](const Parameters& /*p*/) { return std::make_unique<Coo>(false); });
  registry.add<Format>("coo_spin", "dimod's COO text of spins, without a header: minimised.", {},
                       [](const Parameters& /*p*/) { return std::make_unique<Coo>(true); });
}

}  // namespace bitclimb::quadratic
