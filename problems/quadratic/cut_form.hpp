// Turns terms into the form that QuadraticForm describes, in doubles or in 128 bits.
#pragma once

#include <algorithm>
#include <bitclimb/sparse.hpp>
#include <ranges>

#include "terms.hpp"

namespace bitclimb::quadratic {

/// `Form` has the members of a QuadraticForm. The merit of a solution is the form's sum plus
/// `offset`, in the units of the weights that it was made from.
template <class Form>
class CutForm {
 public:
  using Whole = std::ranges::range_value_t<decltype(Form::weights)>;

  /// `weights` stand for those of the terms, and can be halved exactly. Terms for one pair add up.
  CutForm(const Terms& terms, std::vector<Whole> weights, Sense sense) {
    convert(terms, weights, sense == Sense::max ? 1 : -1);
    link(terms, weights);
    merge_repeats();
    for (const Whole weight : form.linear) bound += std::max<Whole>(0, weight);
  }

  Form form;
  Whole offset = 0;
  /// No solution's sum is greater.
  Whole bound = 0;
  /// How many terms named a pair that an earlier one had.
  std::size_t repeats = 0;
  /// How many were edges from a vertex to itself.
  std::size_t loops = 0;

 private:
  void convert(const Terms& terms, std::vector<Whole>& weights, Whole sign) {
    form.linear = large_vector<Whole>(terms.size);
    if (weights.size() > terms.pairs.size()) offset = sign * weights.back();
    if (terms.meaning == Terms::Meaning::cut && sign > 0) return;
    Bits has_own_term(terms.size);
    for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
      const Terms::Pair pair = terms.pairs[k];
      Whole& weight = weights[k];
      weight *= sign;
      if (terms.meaning == Terms::Meaning::cut) continue;
      if (pair.is_diagonal()) {
        repeats += has_own_term[pair.from] ? 1 : 0;
        has_own_term.set(pair.from, true);
      }
      if (terms.meaning == Terms::Meaning::product) {
        form.linear[pair.from] += weight / 2;
        form.linear[pair.to] += weight / 2;
        weight /= -2;
      } else if (pair.is_diagonal()) {
        offset -= weight;
        form.linear[pair.from] += 2 * weight;
      } else {
        offset += weight;
        weight *= -2;
      }
    }
  }

  void link(const Terms& terms, const std::vector<Whole>& weights) {
    // Sparse::gather() is slower here, since it cannot fetch the offsets ahead.
    // While it fills, offsets[i + 1] is the next free entry of bit i.
    std::vector<std::uint32_t>& offsets = form.offsets;
    offsets = large_vector<std::uint32_t>(terms.size + 2);
    for (const Terms::Pair pair : terms.pairs) {
      if (pair.is_diagonal()) continue;
      ++offsets[pair.from + 2];
      ++offsets[pair.to + 2];
    }
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    if (terms.meaning == Terms::Meaning::cut) loops = terms.pairs.size() - offsets.back() / 2;
    form.ends = large_vector<Index>(offsets.back());
    form.weights = large_vector<Whole>(offsets.back());
    const auto attach = [&](Index bit, Index other, Whole weight) {
      const std::uint32_t entry = offsets[bit + 1]++;
      form.ends[entry] = other;
      form.weights[entry] = weight;
    };
    // The rows lie all over memory, so each is fetched some entries ahead.
    constexpr std::size_t kAhead = 16;
    for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
      if (k + 2 * kAhead < terms.pairs.size()) {
        for (const auto end : {&Terms::Pair::from, &Terms::Pair::to}) {
          __builtin_prefetch(&offsets[terms.pairs[k + 2 * kAhead].*end + 1]);
          const std::uint32_t entry = offsets[terms.pairs[k + kAhead].*end + 1];
          __builtin_prefetch(form.ends.data() + entry, 1);
          __builtin_prefetch(form.weights.data() + entry, 1);
        }
      }
      const Terms::Pair pair = terms.pairs[k];
      if (pair.is_diagonal()) continue;
      attach(pair.from, pair.to, weights[k]);
      attach(pair.to, pair.from, weights[k]);
      bound += std::max<Whole>(0, weights[k]);
    }
    offsets.pop_back();
  }

  void merge_repeats() {
    // For each neighbour, one past its entry in the latest row that listed it.
    std::vector<std::uint32_t> listed = large_vector<std::uint32_t>(form.linear.size());
    std::uint32_t kept = 0;
    std::uint32_t entry = 0;
    for (Index bit = 0; bit < listed.size(); ++bit) {
      const std::uint32_t row = form.offsets[bit] = kept;
      for (; entry < form.offsets[bit + 1]; ++entry) {
        const Index other = form.ends[entry];
        if (listed[other] > row) {
          form.weights[listed[other] - 1] += form.weights[entry];
          repeats += bit < other ? 1 : 0;
        } else {
          form.ends[kept] = other;
          form.weights[kept] = form.weights[entry];
          listed[other] = ++kept;
        }
      }
    }
    form.offsets.back() = kept;
    form.ends.resize(kept);
    form.weights.resize(kept);
  }
};

}  // namespace bitclimb::quadratic
