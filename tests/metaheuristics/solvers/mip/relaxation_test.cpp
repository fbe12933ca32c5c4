#include "metaheuristics/solvers/mip/relaxation_search/tree.hpp"
#include "support/random_model.hpp"

namespace bitclimb::testing {
namespace {

using relaxation::Basis;
using relaxation::Simplex;

/// The basis times `x`. Past the columns come the unit vectors.
std::vector<double> basis_times(const Sparse<double>& columns, std::span<const Index> basic,
                                std::span<const double> x) {
  std::vector<double> product(basic.size());
  for (std::size_t k = 0; k < basic.size(); ++k) {
    if (basic[k] >= columns.size()) {
      product[basic[k] - columns.size()] += x[k];
      continue;
    }
    for (const auto [row, entry] : columns[basic[k]]) product[row] += entry * x[k];
  }
  return product;
}

void check_solves(Basis& basis, const Sparse<double>& columns, std::span<const Index> basic,
                  Random& random) {
  std::vector<double> x(basic.size());
  std::vector<double> y(basic.size());
  for (std::size_t k = 0; k < x.size(); ++k) {
    x[k] = random.uniform();
    y[k] = random.uniform();
  }
  const std::vector<double> product = basis_times(columns, basic, x);
  std::vector<double> solved = product;
  basis.solve(solved);
  for (std::size_t k = 0; k < x.size(); ++k) REQUIRE(std::abs(solved[k] - x[k]) < 1e-7);
  // (y B^-1) (B x) = y x
  const double expected = std::inner_product(y.begin(), y.end(), x.begin(), 0.0);
  basis.solve_transposed(y);
  REQUIRE(std::abs(std::inner_product(y.begin(), y.end(), product.begin(), 0.0) - expected) < 1e-6);
}

/// The least cost of the linear relaxation, or nothing if it is infeasible.
std::optional<double> relaxed_cost(const BinaryProgram& binary, Random& random) {
  const std::vector<IntegerBits> none;
  const relaxation::IntegerProgram program(binary, none);
  Simplex simplex(program, random);
  simplex.restart(program.domains());
  Simplex::Status status = Simplex::Status::unfinished;
  for (int left = 1000; left > 0 && status == Simplex::Status::unfinished; --left)
    status = simplex.iterate(HUGE_VAL);
  if (status == Simplex::Status::infeasible && simplex.is_surely_infeasible()) return std::nullopt;
  REQUIRE(status == Simplex::Status::optimal);
  double cost = 0;
  for (Index bit = 0; bit < binary.size(); ++bit)
    cost += binary.costs.linear[bit] * simplex.value(bit);
  REQUIRE(simplex.safe_bound() <= cost + 1e-6);
  REQUIRE(simplex.safe_bound() >= cost - 0.05);
  return cost;
}

}  // namespace

TEST_CASE("the factorisation inverts a basis, also after exchanges and with dependent columns") {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Index height = 1 + random.below(12);
    Sparse<double> columns;
    for (Index k = 0; k < 2 * height; ++k) {
      for (Index row = 0; row < height; ++row) {
        if (random.chance(0.4))
          columns.add(row, (random.chance(0.5) ? 1.0 : -1.0) * (1 + random.below(2)));
      }
      columns.end_line();
    }
    std::vector<Index> basic;
    random.sample(std::size_t{3} * height, height, basic);
    Basis basis(columns, height);
    REQUIRE(basis.factorise(basic));
    check_solves(basis, columns, basic, random);
    for (Index entering = 0; entering < columns.size(); ++entering) {
      std::vector<double> solved(height);
      for (const auto [row, entry] : columns[entering]) solved[row] = entry;
      basis.solve(solved);
      const Index position = random.below(height);
      if (std::abs(solved[position]) < 0.2) continue;
      basis.exchange(position, solved);
      basic[position] = entering;
      check_solves(basis, columns, basic, random);
    }
  }
}

TEST_CASE("the simplex method fills a fractional knapsack as the greedy rule does") {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    BinaryProgram program;
    std::vector<std::pair<double, double>> items;
    for (Index bit = 0; bit < 15; ++bit) {
      items.emplace_back(1 + random.below(99), 1 + random.below(99));
      program.costs.linear.push_back(-items.back().first);
      program.constraints.rows.add(bit, std::llround(items.back().second));
    }
    double room = 100 + random.below(300);
    program.constraints.end_row(-Constraints::kNoLimit, std::llround(room));
    program.constraints.finish(items.size());
    std::ranges::sort(items, {}, [](const auto& item) { return item.second / item.first; });
    double cost = 0;
    for (const auto& [profit, weight] : items) {
      cost -= profit * std::clamp(room / weight, 0.0, 1.0);
      room -= weight;
    }
    CHECK(std::abs(relaxed_cost(program, random).value_or(0) - cost) < 0.02);
  }
}

TEST_CASE("the simplex method solves an assignment, whose vertices are whole, or finds none") {
  constexpr Index kSide = 6;
  Random random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const bool is_feasible = trial % 5 != 0;
    BinaryProgram program;
    for (Index bit = 0; bit < kSide * kSide; ++bit)
      program.costs.linear.push_back(random.below(20));
    for (Index row = 0; row < 2 * kSide; ++row) {
      for (Index k = 0; k < kSide; ++k)
        program.constraints.rows.add(row < kSide ? row * kSide + k : k * kSide + row - kSide, 1);
      const std::int64_t total = row == 0 && !is_feasible ? 2 : 1;
      program.constraints.end_row(total, total);
    }
    program.constraints.finish(program.size());
    double least = HUGE_VAL;
    std::array<Index, kSide> order = {0, 1, 2, 3, 4, 5};
    do {
      double cost = 0;
      for (Index k = 0; k < kSide; ++k) cost += program.costs.linear[k * kSide + order.at(k)];
      least = std::min(least, cost);
    } while (std::ranges::next_permutation(order).found);
    const std::optional<double> cost = relaxed_cost(program, random);
    REQUIRE(cost.has_value() == is_feasible);
    CHECK(std::abs(cost.value_or(least) - least) < 1e-6);
  }
}

TEST_CASE("the search tree finds ever better solutions, and ends with a proof of the best") {
  Random random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const std::string text = random_model(random, {.integers = trial % 2 == 0});
    INFO(text);
    const BinaryProgram program = program_of(*read_model(text));
    const std::vector<IntegerBits> integers = find_integers(program.constraints, program.costs);
    relaxation::Tree tree(program, integers, 1, random);
    double best = HUGE_VAL;
    for (int left = 100'000; left > 0 && !tree.is_exhausted(); --left) {
      const std::optional<Bits> found = tree.advance(best, random);
      if (!found) continue;
      REQUIRE(program.constraints.hold(*found));
      REQUIRE(program.costs.of(*found) < best);
      best = program.costs.of(*found);
    }
    REQUIRE(tree.has_proof());
    REQUIRE(best == least_cost_of(program.constraints, program.costs).value_or(HUGE_VAL));
  }
}

}  // namespace bitclimb::testing
