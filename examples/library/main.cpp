// Runs a YAML pipeline on an objective that is a lambda: split some numbers into two equal halves.

#include <array>
#include <bitclimb/solver.hpp>
#include <cmath>
#include <iostream>

int main() try {
  const std::array numbers = {771, 121, 281, 854, 885, 734, 486, 1003, 83, 62, 415, 339};
  const auto imbalance = [&](const bitclimb::Bits& x) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] ? numbers[i] : -numbers[i];
    return std::abs(sum);
  };
  const bitclimb::Result result = bitclimb::solve(
      numbers.size(), bitclimb::Sense::min, imbalance,
      {.algorithm = "{type: ils, local_search: tabu}", .budget = {.evaluations = 50'000}});
  std::cout << result.solution.to_string() << " leaves " << result.value << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
