// Quadratic forms for the tests of the annealers' parts.
#pragma once

#include <map>

#include "support/test.hpp"

namespace bitclimb::testing {

/// A form as a plain list, valued by its definition.
struct PlainForm {
  std::vector<double> linear;
  std::map<std::pair<Index, Index>, double> edges{};

  void join(Index a, Index b, double weight) {
    if (a != b) edges[{a, b}] = edges[{b, a}] = weight;
  }

  QuadraticForm packed() const {
    QuadraticForm form;
    form.linear = linear;
    form.offsets.resize(linear.size() + 1);
    for (const auto& [ends, weight] : edges) {
      ++form.offsets[ends.first + 1];
      form.ends.push_back(ends.second);
      form.weights.push_back(weight);
    }
    std::partial_sum(form.offsets.begin(), form.offsets.end(), form.offsets.begin());
    return form;
  }
};

inline double gain_in(const QuadraticForm& form, const Bits& x, Index bit) {
  double gain = x[bit] ? -form.linear[bit] : form.linear[bit];
  for (std::size_t k = 0; k < form.degree(bit); ++k) {
    gain += (x[bit] == x[form.neighbours(bit)[k]] ? 1 : -1) * form.weights_at(bit)[k];
  }
  return gain;
}

inline double value_in(const QuadraticForm& form, const Bits& x) {
  Bits partial(x.size());
  double value = 0;
  for (Index bit = 0; bit < x.size(); ++bit) {
    if (!x[bit]) continue;
    value += gain_in(form, partial, bit);
    partial.flip(bit);
  }
  return value;
}

inline double small_weight(Random& random, std::size_t largest) {
  return (random.chance(0.5) ? 1.0 : -1.0) * (1 + random.below(largest));
}

inline void with_a_run(const std::function<void(Run&)>& test) {
  bool has_finished = false;
  inside_run(*problem_of("{type: onemax, size: 1}"), [&](Run& run) {
    run.look_at(Bits(1));
    test(run);
    has_finished = true;
  });
  CHECK(has_finished);
}

}  // namespace bitclimb::testing
