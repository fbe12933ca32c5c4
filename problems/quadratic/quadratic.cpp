#include "quadratic.hpp"

#include <algorithm>
#include <numeric>

namespace bitclimb::quadratic {

Quadratic::Quadratic(Terms terms, Sense sense)
    : Problem(terms.size, sense), names_(std::move(terms.names)) {
  // The limits leave room for the halves and the partial sums of incremental evaluation.
  const double limit = terms.meaning == Terms::Meaning::cut ? 0x1p51 : 0x1p50;
  const double sign = merit_sign(sense);
  scale_ = sign * scale_to_whole(terms.weights, limit);
  to_cut_form(terms, sign);
  link(terms);
  merge_repeats();
  for (const double weight : form_.linear) bound_ += std::max(0.0, weight);
  locality_.mean_affected = static_cast<double>(form_.ends.size()) / static_cast<double>(size());
  offer_view(form_);
  offer_view(locality_);
}

void Quadratic::to_cut_form(Terms& terms, double sign) {
  reserve_large(form_.linear, size());
  form_.linear.resize(size());
  if (terms.meaning == Terms::Meaning::cut && sign > 0) return;
  Bits has_own_term(size());
  for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
    const Terms::Pair pair = terms.pairs[k];
    double& weight = terms.weights[k];
    weight *= sign;
    if (terms.meaning == Terms::Meaning::cut) continue;
    if (pair.from == pair.to) {
      repeats_ += has_own_term[pair.from] ? 1 : 0;
      has_own_term.set(pair.from, true);
    }
    if (terms.meaning == Terms::Meaning::product) {
      form_.linear[pair.from] += weight / 2;
      form_.linear[pair.to] += weight / 2;
      weight /= -2;
    } else if (pair.from == pair.to) {
      offset_ -= weight;
      form_.linear[pair.from] += 2 * weight;
    } else {
      offset_ += weight;
      weight *= -2;
    }
  }
}

void Quadratic::link(const Terms& terms) {
  // A counting sort. While it fills, offsets[i + 1] is the next free entry of bit i.
  std::vector<std::uint32_t>& offsets = form_.offsets;
  offsets.resize(size() + 2);
  for (const Terms::Pair pair : terms.pairs) {
    if (pair.from == pair.to) continue;
    ++offsets[pair.from + 2];
    ++offsets[pair.to + 2];
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  reserve_large(form_.ends, offsets.back());
  reserve_large(form_.weights, offsets.back());
  form_.ends.resize(offsets.back());
  form_.weights.resize(offsets.back());
  const auto attach = [&](Index bit, Index other, double weight) {
    const std::uint32_t entry = offsets[bit + 1]++;
    form_.ends[entry] = other;
    form_.weights[entry] = weight;
  };
  for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
    // The far ends lie all over memory, so each is fetched some entries ahead.
    constexpr std::size_t kAhead = 16;
    if (k + 2 * kAhead < terms.pairs.size()) {
      __builtin_prefetch(&offsets[terms.pairs[k + 2 * kAhead].to + 1]);
      const std::uint32_t entry = offsets[terms.pairs[k + kAhead].to + 1];
      __builtin_prefetch(form_.ends.data() + entry, 1);
      __builtin_prefetch(form_.weights.data() + entry, 1);
    }
    const Terms::Pair pair = terms.pairs[k];
    if (pair.from == pair.to) continue;
    attach(pair.from, pair.to, terms.weights[k]);
    attach(pair.to, pair.from, terms.weights[k]);
    bound_ += std::max(0.0, terms.weights[k]);
  }
  offsets.pop_back();
}

void Quadratic::merge_repeats() {
  // For each neighbour, one past its entry in the latest row that listed it.
  std::vector<std::uint32_t> listed(size());
  std::uint32_t kept = 0;
  std::uint32_t entry = 0;
  for (Index bit = 0; bit < size(); ++bit) {
    const std::uint32_t row = form_.offsets[bit] = kept;
    for (; entry < form_.offsets[bit + 1]; ++entry) {
      const Index other = form_.ends[entry];
      if (listed[other] > row) {
        form_.weights[listed[other] - 1] += form_.weights[entry];
        repeats_ += bit < other ? 1 : 0;
      } else {
        form_.ends[kept] = other;
        form_.weights[kept] = form_.weights[entry];
        listed[other] = ++kept;
      }
    }
  }
  form_.offsets.back() = kept;
  form_.ends.resize(kept);
  form_.weights.resize(kept);
}

double Quadratic::value(const Bits& x) const {
  // Each edge that is cut has exactly one end at a one.
  double sum = 0;
  for (std::size_t w = 0; w < x.words().size(); ++w) {
    for (std::uint64_t ones = x.words()[w]; ones != 0; ones &= ones - 1) {
      const std::size_t bit = 64 * w + std::countr_zero(ones);
      double own = form_.linear[bit];
      for (std::uint32_t e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
        const std::uint64_t if_zero = static_cast<std::uint64_t>(x[form_.ends[e]]) - 1;
        own += std::bit_cast<double>(std::bit_cast<std::uint64_t>(form_.weights[e]) & if_zero);
      }
      sum += own;
    }
  }
  return value_at(sum);
}

std::optional<double> Quadratic::bound() const { return value_at(bound_); }

Decoded Quadratic::decode(const Bits& x) const {
  Decoded sides;
  for (std::size_t i = 0; i < names_.size(); ++i)
    sides.push_back({names_[i], std::int64_t{x[i] ? 1 : 0}});
  return sides;
}

}  // namespace bitclimb::quadratic

BITCLIMB_PLUGIN(registry) {
  registry.add_file_problem("maxcut",
                            "Split a graph's vertices in two; maximise the weight between them.");
  registry.add_file_problem("qubo",
                            "A quadratic function of bits or spins, in its format's own sense.");
  bitclimb::quadratic::declare_generators(registry);
  bitclimb::quadratic::declare_graph_formats(registry);
  bitclimb::quadratic::declare_qubo_formats(registry);
  bitclimb::quadratic::declare_csv_format(registry);
  bitclimb::quadratic::declare_matrix_format(registry);
}
