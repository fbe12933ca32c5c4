#pragma once

#include <bitclimb/constraints.hpp>

#include "support/test.hpp"

namespace bitclimb::testing {

/// What a random model may have, beside linear rows of every kind.
struct Features {
  bool products = false;
  bool soft_rows = false;
  /// Integers written in bits, some of them slacks.
  bool integers = false;
};

/// Of up to 12 bits, as OPB or WBO. Most of its rows hold at one hidden point.
inline std::string random_model(Random& random, Features features) {
  const auto between = [&](int low, int high) {
    return low + static_cast<int>(random.below(high - low + 1));
  };
  const Index plain = between(1, features.integers ? 6 : 11);
  const Index size = plain + (features.integers ? 6 : 0);
  const Bits hidden = random.bits(size);
  int at_hidden = 0;
  const auto terms = [&](int largest, double density, double integer_chance) {
    std::string text;
    at_hidden = 0;
    for (Index bit = 0; bit < plain; ++bit) {
      if (!random.chance(density)) continue;
      const int coefficient = between(1, largest) * (random.chance(0.25) ? -1 : 1);
      bool holds = hidden[bit];
      text += fmt::format("{:+} x{} ", coefficient, bit + 1);
      while (features.products && random.chance(0.3)) {
        const Index other = random.below(plain);
        const bool is_plain = random.chance(0.7);
        holds &= hidden[other] == is_plain;
        text += fmt::format("{}x{} ", is_plain ? "" : "~", other + 1);
      }
      at_hidden += holds ? coefficient : 0;
    }
    for (Index first = plain; first < size; first += 3) {
      const int unit =
          random.chance(integer_chance) ? between(1, 2) * (random.chance(0.5) ? -1 : 1) : 0;
      for (Index k = 0; k < 3 && unit != 0; ++k) {
        text += fmt::format("{:+} x{} ", unit * (1 << k), first + k + 1);
        at_hidden += hidden[first + k] ? unit * (1 << k) : 0;
      }
    }
    return text;
  };
  std::string text = fmt::format("* #variable= {}\n", size);
  text += features.soft_rows ? "soft: ;\n" : fmt::format("min: {};\n", terms(20, 0.8, 0.6));
  for (int rows = between(0, features.soft_rows ? 12 : 5); rows > 0; --rows) {
    const bool is_soft = features.soft_rows && random.chance(0.7);
    if (is_soft) text += fmt::format("[{}] ", between(1, 9));
    text += terms(random.chance(0.5) ? 1 : 9, random.uniform(), 0.35);
    const int side = at_hidden + (is_soft || random.chance(0.05) ? between(-3, 3) : 0);
    const int relation = between(-1, 1);
    text += fmt::format("{} {} ;\n",
                        relation < 0   ? "<="
                        : relation > 0 ? ">="
                                       : "=",
                        side - relation * between(0, 2));
  }
  return text;
}

inline std::shared_ptr<Problem> read_model(const std::string& text) {
  return read_text(text, {.format = mentions(text, "soft:") ? "wbo" : "opb"});
}

/// By trying every solution; nothing if none is feasible.
inline std::optional<double> least_cost_of(const Constraints& constraints, const Costs& costs) {
  std::optional<double> least;
  Bits x(costs.linear.size());
  for (std::uint64_t word = 0; word < std::uint64_t{1} << x.size(); ++word) {
    if (word > 0) x.words()[0] = word;
    if (constraints.hold(x)) least = std::min(least.value_or(HUGE_VAL), costs.of(x));
  }
  return least;
}

inline BinaryProgram program_of(const Problem& problem) {
  return {*problem.view<Constraints>(), *problem.view<Costs>()};
}

}  // namespace bitclimb::testing
