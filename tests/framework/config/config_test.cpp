#include "config/config.hpp"

#include "config/document.hpp"
#include "config/unparse.hpp"
#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

std::vector<std::string> algorithm_names(const std::string& yaml) {
  std::vector<std::string> names;
  for (const auto& algorithm : read_config(parse_yaml(yaml, "test"), wiring()).algorithms) {
    names.push_back(algorithm.name);
  }
  return names;
}

std::string assigned(const std::string& yaml, const std::string& assignment) {
  Node root = parse_yaml(yaml, "test");
  assign(root, assignment);
  return to_yaml(root, 0);
}

}  // namespace

TEST_CASE("a map's own keys win over merged ones, and earlier merges over later") {
  const Node root =
      parse_yaml("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3}", "t");
  CHECK(to_yaml(*root.find("c"), 0) == "{x: 3, y: 1, z: 2}");
}

TEST_CASE("an assignment reaches into maps, lists, short forms and dotted names") {
  CHECK(assigned("{a: {b: 1}}", "a.b=2") == "{a: {b: 2}}");
  CHECK(assigned("{a: ils}", "a.strength=2") == "{a: {type: ils, strength: 2}}");
  CHECK(assigned("{a: [x, y]}", "a.1=z") == "{a: [x, z]}");
  CHECK(assigned("{a.b: {c: 1}}", "a.b.c=[1, 2]") == "{a.b: {c: [1, 2]}}");
  CHECK(assigned("{a: 1, b: 2}", "a=null") == "{b: 2}");
  CHECK_THROWS_AS(assigned("{a: [x]}", "a.1=z"), InputError);
  CHECK_THROWS_AS(assigned("{a: 1}", "a"), InputError);
  CHECK_THROWS_AS(assigned("{a: 1}", "b=null"), InputError);
}

TEST_CASE("sweeps expand into named algorithms") {
  using Names = std::vector<std::string>;
  CHECK(algorithm_names("algorithms: {b: {type: blga, p_f: [0.9, 0.8]}}") ==
        Names{"b/p_f=0.9", "b/p_f=0.8"});
  CHECK(algorithm_names("algorithm: {type: [ils, vns], local_search: [tabu, kopt]}") ==
        Names{"ils/tabu", "ils/kopt", "vns/tabu", "vns/kopt"});
  CHECK(algorithm_names("algorithms: [tabu, {type: ils, strength: [1, 2]}]") ==
        Names{"tabu", "ils/strength=1", "ils/strength=2"});
  CHECK(algorithm_names("algorithm: {type: vnd, local_searches: [tabu, kopt]}") == Names{"vnd"});
  CHECK(mentions(error_of([] { algorithm_names("algorithm: {type: blga, mates: [2, 2]}"); }),
                 "two algorithms"));
}

TEST_CASE("numbers and times are read as people write them") {
  CHECK(Node::scalar("1e5").as_integer() == 100'000);
  CHECK(Node::scalar("100_000").as_integer() == 100'000);
  CHECK(Node::scalar("9007199254740993").as_integer() == 9007199254740993);
  CHECK(Node::scalar("50ms").as_seconds() == 0.05);
  CHECK(Node::scalar("2 min").as_seconds() == 120);
  for (const char* bad : {"1.5", "1,000", "0x10", "", "1e30", "nan"}) {
    CHECK_THROWS_AS(Node::scalar(bad).as_integer(), InputError);
  }
  for (const char* bad : {"0", "-1s", "2x", "s"})
    CHECK_THROWS_AS(Node::scalar(bad).as_seconds(), InputError);
}

TEST_CASE("every search, written out with its defaults, reads back the same") {
  for (const std::string_view kind : {LocalSearch::kKind, Metaheuristic::kKind}) {
    for (const std::string& name : names_of_kind(kind)) {
      const std::string yaml = name == "sequence" ? "{type: sequence, stages: [tabu]}"
                               : name == "portfolio" || name == "race"
                                   ? "{type: " + name + ", members: [tabu]}"
                                   : name;
      const std::string written = to_yaml(to_node(spec_of(yaml)));
      CHECK(to_yaml(to_node(spec_of(written))) == written);
    }
  }
}

TEST_CASE("a component in the wrong place is refused with the reason") {
  const auto error = [](const char* yaml) { return error_of([&] { spec_of(yaml); }); };
  const auto problem = problem_of("{type: onemax, size: 5}");
  CHECK(mentions(error_of([&] {
                   make<Metaheuristic>(spec_of("{type: ils, local_search: vns}"), problem.get());
                 }),
                 "needs a `budget`"));
  CHECK(
      mentions(error("{type: ils, perturbation: tabu}"), "is a local search, but a perturbation"));
  CHECK(mentions(error("{type: ils, temperature: 1}"), "only when `acceptance` is metropolis"));
  CHECK(mentions(error("sequence"), "needs `stages`"));
}

}  // namespace bitclimb::testing
