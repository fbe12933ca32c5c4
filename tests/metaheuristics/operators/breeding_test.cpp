#include <bitclimb/breeding.hpp>
#include <set>

#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

/// 200 children of two parents, as text.
std::vector<std::string> children_of(const std::string& crossover, const std::string& first,
                                     const std::string& second) {
  const Spec spec = spec_of(crossover, Crossover::kKind);
  std::vector<std::string> children;
  inside_run(*problem_of(fmt::format("{{type: onemax, size: {}}}", first.size())), [&](Run& run) {
    const auto made = make<Crossover>(spec, &run.problem());
    const Solution a = run.evaluate(Bits::parse(first));
    const Solution b = run.evaluate(Bits::parse(second));
    while (children.size() < 200) children.push_back(made->cross(a, b, run).to_string());
  });
  return children;
}

std::set<std::string> kinds_of(const std::vector<std::string>& children) {
  return {children.begin(), children.end()};
}

}  // namespace

TEST_CASE("each crossover makes just the children that it should") {
  using Set = std::set<std::string>;
  CHECK(kinds_of(children_of("uniform", "0010", "0111")) == Set{"0010", "0011", "0110", "0111"});
  CHECK(kinds_of(children_of("one_point", "000", "111")) == Set{"111", "011", "001"});
  CHECK(kinds_of(children_of("two_point", "000", "111")) == Set{"000", "100", "010", "110"});
  CHECK(kinds_of(children_of("balanced", "1100", "1011")) == Set{"1100", "1010", "1001"});
}

TEST_CASE("a selection chooses its first parent with the chances that it should") {
  // Of four members, the best of two draws is the k-th worst with chance (2k - 1) / 16.
  const std::map<std::string, std::vector<double>> chances = {
      {"random_pair", {4, 4, 4, 4}}, {"{type: tournament, entrants: 2}", {7, 5, 3, 1}}};
  for (const auto& entry : chances) {
    const Spec spec = spec_of(entry.first, Selection::kKind);
    inside_run(*problem_of("{type: onemax, size: 3}"), [&](Run& run) {
      std::vector<Solution> population;
      for (const char* bits : {"111", "110", "100", "000"})
        population.push_back(run.evaluate(Bits::parse(bits)));
      const auto selection = make<Selection>(spec, &run.problem());
      std::vector<double> chosen(4);
      for (int k = 0; k < 16'000; ++k) ++chosen.at(selection->select(population, run).first);
      for (std::size_t k = 0; k < 4; ++k) CHECK(std::abs(chosen[k] - 1000 * entry.second[k]) < 250);
    });
  }
}

}  // namespace bitclimb::testing
