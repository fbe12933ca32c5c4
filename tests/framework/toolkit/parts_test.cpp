#include <bitclimb/toolkit/cooling.hpp>
#include <bitclimb/toolkit/local_fields.hpp>
#include <bitclimb/toolkit/propagation.hpp>
#include <bitclimb/toolkit/tabu_memory.hpp>
#include <set>

#include "support/forms.hpp"
#include "support/random_model.hpp"

namespace bitclimb::testing {
namespace {

template <class Number>
void check_local_fields(double density, double scale, Random& random) {
  constexpr Index kSize = 70;
  PlainForm plain{std::vector<double>(kSize)};
  for (Index pair = 0; pair < kSize * kSize; ++pair) {
    if (random.chance(density)) plain.join(pair / kSize, pair % kSize, small_weight(random, 9) / 2);
    plain.linear[pair % kSize] = small_weight(random, 9) / 2;
  }
  const QuadraticForm form = plain.packed();
  LocalFields<Number> fields(form);
  REQUIRE(fields.is_dense() == (density > 0.1));
  const auto cost_of = [&](const Bits& x) { return -scale * value_in(form, x); };
  std::vector<Index> flips;
  for (int step = 0; step < 20; ++step) {
    fields.move_to(random.bits(kSize));
    const Bits before = fields.bits();
    random.sample(kSize, 1 + random.below(9), flips);
    const double expected = cost_of(before) + fields.delta(flips);
    fields.mark();
    for (const Index bit : flips) fields.flip(bit);
    REQUIRE((fields.cost() == expected && cost_of(fields.bits()) == expected));
    fields.undo(flips);
    REQUIRE((fields.bits() == before && fields.cost() == cost_of(before)));

    Number least = LocalFields<Number>::kNone;
    for (Index bit = 0; bit < kSize; ++bit) {
      REQUIRE(fields.delta(bit) == -scale * gain_in(form, before, bit));
      fields.set_locked(bit, random.chance(0.5));
      if (!fields.is_locked(bit)) least = std::min(least, fields.delta(bit));
    }
    REQUIRE(fields.scan().allowed == least);
    const Index found = fields.find(least, LocalFields<Number>::Among::allowed, random);
    REQUIRE((fields.delta(found) == least && !fields.is_locked(found)));
  }
}

}  // namespace

TEST_CASE("local fields equal their definition, sparse or dense, in doubles and in integers") {
  Random random(1);
  for (const double density : {0.02, 0.7}) {
    check_local_fields<double>(density, 1, random);
    check_local_fields<std::int32_t>(density, 2, random);
  }
}

TEST_CASE("a tabu memory releases each item once, when its latest tenure ends") {
  Random random(2);
  TabuMemory memory(10, 6);
  std::vector<int> last_tabu_step(10, -2);
  for (int step = 0; step < 500; ++step) {
    std::set<Index> released;
    memory.next_step([&](Index item) { released.insert(item); });
    for (Index item = 0; item < 10; ++item) {
      REQUIRE(memory.is_tabu(item) == (step <= last_tabu_step[item]));
      REQUIRE(released.contains(item) == (step == last_tabu_step[item] + 1));
    }
    const Index item = random.below(10);
    const Index tenure = random.below(7);
    memory.forbid(item, tenure);
    last_tabu_step[item] = step + static_cast<int>(tenure);
  }
  memory.clear();
  for (Index item = 0; item < 10; ++item) CHECK(!memory.is_tabu(item));
}

TEST_CASE("bound propagation removes no feasible solution, and is undone") {
  Random random(3);
  int forced = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Constraints rows = program_of(*read_model(random_model(random, {}))).constraints;
    const std::size_t size = rows.bits();
    Domains domains(rows, rows.rows, rows.columns, std::vector<std::int64_t>(size),
                    std::vector<std::int64_t>(size, 1));
    const std::size_t mark = domains.mark();
    for (const std::int64_t first : {0, 1}) {
      const bool is_possible = domains.narrow(0, first, first) && domains.propagate();
      for (Bits x(size); x.words()[0] < std::uint64_t{1} << size; ++x.words()[0]) {
        if (x[0] != (first == 1) || !rows.hold(x)) continue;
        REQUIRE(is_possible);
        for (Index bit = 0; bit < size; ++bit)
          REQUIRE(x[bit] == ((x[bit] ? domains.upper(bit) : domains.lower(bit)) == 1));
      }
      for (Index bit = 1; bit < size; ++bit) forced += is_possible && domains.is_fixed(bit) ? 1 : 0;
      domains.undo(mark);
      for (Index bit = 0; bit < size; ++bit) REQUIRE(!domains.is_fixed(bit));
    }
  }
  CHECK(forced > 100);
}

TEST_CASE("unit propagation names the last literal of a clause, and starts again when cleared") {
  const auto problem = read_text("p cnf 3 2\n-1 -2 3 0\n-1 2 0\n");
  UnitPropagation propagation(*problem->view<Formula>(), 3);
  for (int round = 0; round < 2; ++round, propagation.clear()) {
    std::vector<Index> units;
    const auto note = [&](Index clause) { units.push_back(clause); };
    propagation.assign(Formula::literal_of(0, true), note);
    CHECK(propagation.implied_by(1) == Formula::literal_of(1, true));
    CHECK(!propagation.implied_by(0));
    propagation.assign(Formula::literal_of(1, true), note);
    CHECK(propagation.implied_by(0) == Formula::literal_of(2, true));
    CHECK(!propagation.implied_by(1));
    CHECK(units == std::vector<Index>{1, 0});
  }
}

TEST_CASE("adaptive anneals grow longer, end frozen, and move to the temperatures that do best") {
  Random random(4);
  AdaptiveCooling cooling({});
  cooling.set_temperature(100);
  double coolest = HUGE_VAL;
  for (int anneal = 0; anneal < 24; ++anneal) {
    const bool is_reheat = cooling.next_anneal(random) == AdaptiveCooling::Start::best;
    CHECK(is_reheat == (anneal % 3 == 2));
    double middle = 0;
    while (cooling.next_sweep()) {
      if (middle == 0 && cooling.anneal().progress() >= 0.5) middle = cooling.temperature();
    }
    CHECK(cooling.temperature() == 0);
    cooling.note(middle);  // The cooler it was, the better it did.
    coolest = std::min(coolest, middle);
  }
  CHECK(coolest < 5);
  CHECK(cooling.anneal().length() > 40);
  cooling.restart_nearby();
  CHECK(cooling.next_anneal(random) == AdaptiveCooling::Start::best);
  CHECK(cooling.anneal().length() == 10);
}

TEST_CASE("an assertion throws in a build that has them, and is not evaluated in any other") {
  int calls = 0;
  const std::string message = error_of<std::logic_error>([&] { BITCLIMB_ASSERT(++calls == 0); });
  CHECK(mentions(message, "++calls == 0") == kAssertions);
  CHECK(calls == (kAssertions ? 1 : 0));
}

}  // namespace bitclimb::testing
