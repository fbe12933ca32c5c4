// Seeded property tests: write an instance, read it back, and compare with its definition.

#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

struct Entry {
  Index i;
  Index j;
  double weight;
};

/// The upper triangle, with quarters so that sums are exact. Each bit meets the next.
std::vector<Entry> draw_entries(Index size, bool diagonal, Random& random) {
  std::vector<Entry> entries;
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i < j + (diagonal ? 1 : 0); ++i) {
      if (i + 1 == j || random.chance(0.4))
        entries.push_back({i, j, (random.below(81) - 40.0) / 4});
    }
  }
  return entries;
}

std::string lines_of(const std::vector<Entry>& entries, Index base, std::string_view pattern) {
  std::string text;
  for (const Entry& e : entries)
    text += fmt::format(fmt::runtime(pattern), e.i + base, e.j + base, e.weight);
  return text;
}

template <class Term>
void check_read(const std::string& format, const std::string& text, Sense sense,
                const std::vector<Entry>& entries, Term term) {
  INFO(format << ":\n" << text);
  const auto problem = read_text(text, {.format = format});
  REQUIRE(problem->sense() == sense);
  REQUIRE(problem->size() == entries.back().j + 1);
  Random random(1);
  for (int trial = 0; trial < 8; ++trial) {
    const Bits x = random.bits(problem->size());
    double value = 0;
    for (const Entry& e : entries)
      value += e.weight * term(x[e.i] ? 1 : 0, x[e.j] ? 1 : 0, e.i == e.j);
    REQUIRE(problem->value(x) == value);
  }
}

}  // namespace

TEST_CASE("graphs read back with the same cuts") {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Index n = 3 + random.below(12);
    const auto edges = draw_entries(n, false, random);
    const auto check = [&](const char* format, const std::string& text) {
      check_read(format, text, Sense::max, edges, [](int a, int b, bool) { return a ^ b; });
    };
    const std::string list = lines_of(edges, 1, "{} {} {}\n");
    check("gset", fmt::format("{} {}\n{}", n, edges.size(), list));
    check("dimacs", fmt::format("c x\np edge {} {}\n{}", n, edges.size(),
                                lines_of(edges, 1, "e {} {} {}\n")));
    check("matrix_market",
          fmt::format("%%MatrixMarket matrix coordinate real symmetric\n{0} {0} {1}\n{2}", n,
                      edges.size(), lines_of(edges, 1, "{1} {0} {2}\n")));
    check("csv", "weight,note,source,target\n" + lines_of(edges, 0, "{2},\"a, b\",v{0},v{1}\n"));
  }
}

TEST_CASE("each QUBO format keeps its own base, sense and counting") {
  Random random(2);
  const auto once = [](int a, int b, bool) { return a * b; };
  const auto twice = [](int a, int b, bool same) { return (same ? 1 : 2) * a * b; };
  const auto spins = [](int a, int b, bool same) { return (2 * a - 1) * (same ? 1 : 2 * b - 1); };
  for (int trial = 0; trial < 30; ++trial) {
    const Index n = 2 + random.below(12);
    const auto q = draw_entries(n, true, random);
    const std::string from_one =
        fmt::format("{} {}\n{}", n, q.size(), lines_of(q, 1, "{} {} {}\n"));
    const std::string from_zero = lines_of(q, 0, "{} {} {}\n");
    const auto diagonals =
        std::count_if(q.begin(), q.end(), [](const Entry& e) { return e.i == e.j; });
    check_read("orlib", "1\n" + from_one, Sense::max, q, twice);
    check_read("mqlib", from_one, Sense::max, q, twice);
    check_read("biqmac", from_one, Sense::min, q, twice);
    check_read("qbsolv",
               fmt::format("p qubo 0 {} {} {}\n{}", n, diagonals, q.size() - diagonals, from_zero),
               Sense::min, q, once);
    check_read("coo", "# vartype=BINARY\n" + from_zero, Sense::min, q, once);
    check_read("coo", "# vartype=SPIN\n" + from_zero, Sense::min, q, spins);
    check_read("coo_spin", from_zero, Sense::min, q, spins);
  }
}

TEST_CASE("a dense matrix is x'Qx as written") {
  Random random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const Index n = 1 + random.below(6);
    const Bits x = random.bits(n);
    std::string text;
    double value = 0;
    for (Index k = 0; k < n * n; ++k) {
      const double entry = random.below(19) - 9.0;
      text += fmt::format("{}{}", entry, k % n == n - 1 ? '\n' : ", \t"[trial % 3]);
      value += x[k / n] && x[k % n] ? entry : 0;
    }
    INFO(text);
    REQUIRE(read_text(text, {.format = "matrix", .sense = Sense::min})->value(x) == value);
  }
}

TEST_CASE("clauses read back with the same costs, in all three forms") {
  Random random(4);
  for (int trial = 0; trial < 50; ++trial) {
    const Index n = 1 + random.below(8);
    const Bits x = random.bits(n);
    std::array<std::string, 3> texts = {fmt::format("p cnf {} 11\n{} -{} 0\n", n, n, n),
                                        fmt::format("p wcnf {} 11 50\n1 {} -{} 0\n", n, n, n),
                                        fmt::format("1 {} -{} 0\n", n, n)};
    Outcome expected;
    double falsified = 0;
    for (int c = 0; c < 10; ++c) {
      std::string literals;
      bool holds = false;
      for (Index k = random.below(4); k > 0; --k) {
        const Index bit = random.below(n);
        const bool positive = random.chance(0.5);
        literals += fmt::format("{}{} ", positive ? "" : "-", bit + 1);
        holds = holds || x[bit] == positive;
      }
      const bool hard = random.chance(0.3);
      const Index weight = random.below(10);
      texts[0] += literals + "0\n";
      texts[1] += fmt::format("{} {}0\n", hard ? 50 + weight : weight, literals);
      texts[2] += fmt::format("{} {}0\n", hard ? "h" : std::to_string(weight), literals);
      falsified += holds ? 0 : 1;
      (hard ? expected.violation : expected.value) += holds ? 0 : hard ? 1 : weight;
    }
    REQUIRE(read_text(texts[0])->value(x) == falsified);
    for (const std::string& text : {texts[1], texts[2]}) {
      REQUIRE(read_text(text, {}, "a.wcnf")->value(x) == expected.value);
      REQUIRE(read_text(text, {}, "a.wcnf")->violation(x) == expected.violation);
    }
  }
}

TEST_CASE("knapsacks read back with the same profit and excess") {
  Random random(5);
  for (int trial = 0; trial < 30; ++trial) {
    const Index n = 1 + random.below(9);
    const Bits x = random.bits(n);
    std::string text = fmt::format("2\n1 1 0\n1 1 1\n{} 2 0\n", n);
    std::array<double, 3> sums{};
    for (Index k = 0; k < 3 * n; ++k) {
      const double number = random.below(40) / 4.0;
      text += fmt::format("{}{}", number, random.chance(0.3) ? '\n' : ' ');
      sums.at(k / n) += x[k % n] ? number : 0;
    }
    const auto problem = read_text(text + "10 12\n", {.index = 2});
    REQUIRE(problem->value(x) == sums[0]);
    REQUIRE(problem->violation(x) == std::max(0.0, sums[1] - 10) + std::max(0.0, sums[2] - 12));
  }
}

TEST_CASE("a file cut short at any line is refused") {
  for (const std::string text :
       {"3 2\n1 2 1\n2 3 1\n", "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n", "2\n2 1\n1 2 3\n2 1\n1 1 4\n",
        "p qubo 0 2 1 1\n0 0 1\n0 1 2\n", "p cnf 2 2\n1\n2 0\n-1 0\n",
        "p wcnf 2 2 9\n9 1 0\n1 2 0\n", "1\n2 1 0\n3 4\n1 1\n1\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"}) {
    CHECK(error_of([&] { read_text(text); }).empty());
    for (auto end = text.find('\n'); end + 1 < text.size(); end = text.find('\n', end + 1)) {
      INFO(text.substr(0, end));
      CHECK(mentions(error_of([&] { read_text(text.substr(0, end)); }), "file"));
    }
  }
}

}  // namespace bitclimb::testing
