#include <bitclimb/solver.hpp>
#include <set>

#include "support/test.hpp"

namespace bitclimb::testing {

TEST_CASE("every code decodes to a valid value, and neighbouring values are one flip apart") {
  for (const std::int64_t high : {-2, 0, 4, 5, 12}) {
    const Coding coding = Coding().integer("n", -3, high);
    std::set<std::int64_t> values;
    std::set<std::int64_t> steps_from;
    for (Bits x(coding.size()); x.words()[0] < 1U << coding.size(); ++x.words()[0]) {
      const auto value = std::get<std::int64_t>(coding.decode(x)[0].value);
      values.insert(value);
      for (Index bit = 0; bit < x.size(); ++bit) {
        Bits y = x;
        y.flip(bit);
        if (std::get<std::int64_t>(coding.decode(y)[0].value) == value + 1)
          steps_from.insert(value);
      }
    }
    CHECK(*values.begin() == -3);
    CHECK(*values.rbegin() == high);
    CHECK(std::ssize(values) == high + 4);
    CHECK(std::ssize(steps_from) == high + 3);
  }
}

TEST_CASE("reals reach both ends exactly") {
  for (const Coding& coding :
       {Coding().real("x", 0.1, 0.7, 3), Coding().log_real("x", 0.1, 0.7, 3)}) {
    std::set<double> values;
    for (Bits x(3); x.words()[0] < 8; ++x.words()[0])
      values.insert(std::get<double>(coding.decode(x)[0].value));
    CHECK(values.size() == 8);
    CHECK(*values.begin() == 0.1);
    CHECK(*values.rbegin() == 0.7);
  }
}

TEST_CASE("bad variables are refused") {
  CHECK_THROWS_AS(Coding().integer("n", 3, 2), InputError);
  CHECK_THROWS_AS(Coding().log_real("x", 0, 1), InputError);
  CHECK_THROWS_AS(Coding().categorical("c", {}), InputError);
  CHECK_THROWS_AS(Coding().integer("n", 0, 1).real("n", 0, 1), InputError);
}

TEST_CASE("the library solves a lambda over named variables") {
  const Coding coding =
      Coding().integer("n", 0, 1000).categorical("colour", {"red", "green", "blue"});
  const auto cost = [](const Decoded& v) {
    return std::abs(static_cast<double>(std::get<std::int64_t>(v[0].value)) - 417) +
           (std::get<std::string>(v[1].value) == "green" ? 0 : 1);
  };
  const Result result = solve(coding, Sense::min, cost, {.budget = {.evaluations = 2000}});
  CHECK(std::get<std::int64_t>(result.decoded[0].value) == 417);
  CHECK(std::get<std::string>(result.decoded[1].value) == "green");
}

TEST_CASE("the library reports an objective that gives NaN") {
  const auto run = [] { solve(3, Sense::max, [](const Bits&) { return NAN; }); };
  CHECK(mentions(error_of<std::runtime_error>(run), "NaN"));
}

}  // namespace bitclimb::testing
