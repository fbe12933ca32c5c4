#include "authoring/probes.hpp"

#include <algorithm>
#include <bitclimb/constraints.hpp>
#include <bitclimb/random.hpp>
#include <bitclimb/toolkit/penalty_recognition.hpp>
#include <map>
#include <utility>

namespace bitclimb {
namespace {

/// Does by full evaluations all that a real one would do cheaply.
class ProbeEvaluator : public IncrementalEvaluator {
 public:
  explicit ProbeEvaluator(const Probe& probe) : probe_(probe) {}

  Outcome evaluate(const Bits& x) override { return {probe_.quiet_value(x), probe_.violation(x)}; }
  Outcome reset(const Bits& x) override { return evaluate(x); }
  Outcome peek(const Bits& x, std::span<const Index> flips) override {
    moved_ = x;
    moved_.flip(flips);
    return evaluate(moved_);
  }
  void flip(const Bits& /*x*/, Index /*bit*/) override {}

 private:
  const Probe& probe_;
  Bits moved_;
};

/// Couplings by their two bits; with one bit twice, a linear term.
using Terms = std::map<std::pair<Index, Index>, double>;

Sparse<double> pairs_of(const Terms& terms, std::size_t size) {
  return Sparse<double>::gather(size, [&](auto put) {
    for (const auto& term : terms) {
      if (term.first.first == term.first.second) continue;
      put(term.first.first, term.first.second, term.second);
      put(term.first.second, term.first.first, term.second);
    }
  });
}

/// Max-Cut on a ring with chords, and a weight on each bit.
Terms rugged_terms(std::size_t size) {
  Random random(size, 1);
  Terms terms;
  for (Index bit = 0; bit < size; ++bit) {
    for (const Index other : {bit, bit + 1, bit + 3}) {
      if (other < size) terms[{bit, other}] = static_cast<double>(random.below(19)) - 9;
    }
  }
  return terms;
}

class Quadratic : public Probe {
 public:
  Quadratic(const Terms& terms, std::size_t size, Sense sense) : Probe(size, sense) {
    for (Index bit = 0; bit < size; ++bit) form_.linear.push_back(terms.at({bit, bit}));
    Sparse<double> pairs = pairs_of(terms, size);
    form_.offsets = std::move(pairs.offsets);
    form_.ends = std::move(pairs.indices);
    form_.weights = std::move(pairs.values);
    offer_view(form_);
  }

  const QuadraticForm& form() const { return form_; }

 private:
  double merit(const Bits& x) const override {
    double sum = 0;
    for (Index bit = 0; bit < size(); ++bit) {
      if (!x[bit]) continue;
      sum += form_.linear[bit];
      for (auto e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
        sum += x[form_.ends[e]] ? 0 : form_.weights[e];
      }
    }
    return sum;
  }

  QuadraticForm form_;
};

class Rugged : public Quadratic {
 public:
  Rugged(std::size_t size, Sense sense) : Quadratic(rugged_terms(size), size, sense) {}
};

/// Groups of kGroup bits, with a penalty unless each has one 1.
constexpr Index kGroup = 6;

Terms penalised_terms(std::size_t size) {
  constexpr double kPenalty = 1000;
  Terms terms = rugged_terms(size);
  for (Index bit = 0; bit < size; ++bit) {
    terms[{bit, bit}] -= kPenalty * (kGroup - 2);
    for (Index other = bit + 1; other % kGroup != 0; ++other) terms[{bit, other}] = kPenalty;
  }
  return terms;
}

class Penalised final : public Quadratic {
 public:
  Penalised(std::size_t size, Sense sense)
      : Quadratic(penalised_terms(size), size, sense), views_(form()) {
    for (const View* view : views_.all()) offer_view(*view);
  }

 private:
  PenaltyViews views_;
};

class TableEvaluator final : public ProbeEvaluator {
 public:
  explicit TableEvaluator(const Rugged& probe)
      : ProbeEvaluator(probe), form_(probe.form()), deltas_(probe.size()) {}

  Outcome reset(const Bits& x) override {
    for (Index bit = 0; bit < x.size(); ++bit) refresh(x, bit);
    return evaluate(x);
  }
  void flip(const Bits& x, Index bit) override {
    Bits after = x;
    after.flip(bit);
    refresh(after, bit);
    for (const Index other : form_.neighbours(bit)) refresh(after, other);
  }
  Table table() const override { return {deltas_}; }
  std::optional<std::span<const Index>> affected(Index bit) override {
    return form_.neighbours(bit);
  }

 private:
  void refresh(const Bits& x, Index bit) {
    deltas_[bit] = peek(x, {&bit, 1}).value - evaluate(x).value;
  }

  const QuadraticForm& form_;
  std::vector<double> deltas_;
};

class IncrementalRugged final : public Rugged {
 public:
  IncrementalRugged(std::size_t size, Sense sense) : Rugged(size, sense) {
    locality_.mean_affected = static_cast<double>(form().ends.size()) / static_cast<double>(size);
    offer_view(locality_);
  }
  std::unique_ptr<Evaluator> make_evaluator(const Run& /*run*/) const override {
    return std::make_unique<TableEvaluator>(*this);
  }

 private:
  Locality locality_;
};

/// A problem that is its views Constraints and Costs.
class Program : public Probe {
 public:
  using Probe::Probe;

  double violation(const Bits& x) const override {
    std::int64_t total = 0;
    for (Index row = 0; row < constraints_.rows.size(); ++row)
      total += constraints_.excess(row, constraints_.sum(row, x));
    return static_cast<double>(total);
  }
  double violation_weight() const override { return 20 * static_cast<double>(size() * size()); }
  std::unique_ptr<Evaluator> make_evaluator(const Run& /*run*/) const override {
    return std::make_unique<ProbeEvaluator>(*this);
  }

 protected:
  /// From `least` to one of `count` bits, which lie `stride` apart.
  void choose(std::int64_t least, Index first, Index count, Index stride) {
    for (Index k = 0; k < count; ++k) constraints_.rows.add(first + k * stride, 1);
    constraints_.end_row(least, 1);
  }
  void finish(const Terms& pairs) {
    constraints_.finish(size());
    costs_.linear.resize(size());
    if (!pairs.empty()) costs_.pairs = pairs_of(pairs, size());
    offer_view(constraints_);
    offer_view(costs_);
  }

  Constraints constraints_;
  Costs costs_;

 private:
  double merit(const Bits& x) const override { return 0 - costs_.of(x); }
};

/// A knapsack that a random solution overfills, so that the best values are the infeasible ones.
class Packed final : public Program {
 public:
  Packed(std::size_t size, Sense sense) : Program(size, sense) {
    Random random(size, 1);
    packing_.capacities = {static_cast<double>(size)};
    for (std::size_t item = 0; item < size; ++item) {
      packing_.profits.push_back(1 + random.below(9));
      packing_.weights.push_back(1 + random.below(9));
      costs_.linear.push_back(-packing_.profits.back());
      constraints_.rows.add(item, static_cast<std::int64_t>(packing_.weights.back()));
    }
    constraints_.end_row(-Constraints::kNoLimit, static_cast<std::int64_t>(size));
    finish({});
    offer_view(packing_);
  }

 private:
  Packing packing_;
};

/// Of kGroup cities. Bit kGroup * step + city is 1 when that step visits that city.
class Tour final : public Program {
 public:
  Tour(std::size_t size, Sense sense) : Program(size, sense) {
    Terms legs;
    for (Index bit = 0; bit < size; ++bit) {
      for (Index city = 0; city < kGroup; ++city) {
        const Index next = (bit / kGroup + 1) % kGroup * kGroup + city;
        if (city != bit % kGroup)
          legs[std::minmax(bit, next)] = 1 + (city + 1) * (bit % kGroup + 1) % 7;
      }
      if (bit % kGroup == 0) choose(1, bit, kGroup, 1);
      if (bit < kGroup) choose(1, bit, kGroup, kGroup);
    }
    finish(legs);
  }
};

/// Of a complete graph, with too few colours.
class Colouring final : public Program {
 public:
  Colouring(std::size_t size, Sense sense) : Program(size, sense) {
    Terms clashes;
    for (Index bit = 0; bit < size; ++bit) {
      for (Index other = bit + 3; other < size; other += 3)
        clashes[{bit, other}] = 1 + (bit / 3 + other / 3) % 4;
      if (bit % 3 == 0) choose(1, bit, 3, 1);
    }
    finish(clashes);
  }
};

class IndependentSet final : public Program {
 public:
  IndependentSet(std::size_t size, Sense sense) : Program(size, sense) {
    for (Index bit = 0; bit < size; ++bit) {
      costs_.linear.push_back(-5.0 - bit % 4);
      for (const Index way : {1, 3, 7}) {
        if (bit + way < size) choose(-Constraints::kNoLimit, bit, 2, way);
      }
    }
    finish({});
  }
};

/// Each bit would rather be 1, but of two in a row one must be 0.
class Clauses final : public Probe {
 public:
  Clauses(std::size_t size, Sense sense) : Probe(size, sense) {
    Random random(size, 1);
    const auto add = [&](std::int64_t weight, std::initializer_list<Formula::Literal> literals) {
      formula_.weights.push_back(weight);
      formula_.literals.insert(formula_.literals.end(), literals);
      formula_.clause_offsets.push_back(formula_.literals.size());
    };
    for (Index bit = 0; bit < size; ++bit) {
      add(1 + random.below(9), {Formula::literal_of(bit, true)});
      if (bit == 0) continue;
      add(Formula::kHard, {Formula::literal_of(bit - 1, false), Formula::literal_of(bit, false)});
    }
    formula_.index_occurrences(size);
    offer_view(formula_);
  }

  double violation(const Bits& x) const override {
    double falsified = 0;
    for (std::size_t c = 0; c < formula_.clause_count(); ++c)
      falsified += formula_.weights[c] == Formula::kHard && !formula_.satisfies(x, c) ? 1 : 0;
    return falsified;
  }

 private:
  double merit(const Bits& x) const override { return -static_cast<double>(formula_.cost_of(x)); }

  Formula formula_;
};

template <class Kind>
std::unique_ptr<Probe> make_probe(std::size_t size, Sense sense) {
  return std::make_unique<Kind>(size, sense);
}

}  // namespace

Probe::Calls Probe::take_calls() const {
  const std::scoped_lock lock(mutex_);
  return std::exchange(calls_, {});
}

double Probe::value(const Bits& x) const {
  const std::scoped_lock lock(mutex_);
  ++calls_.count;
  for (const std::uint64_t word : x.words()) calls_.hash = (calls_.hash ^ word) * 0x100000001b3 + 1;
  return quiet_value(x);
}

const std::vector<ProbeKind>& probe_kinds() {
  // The ends of a word are tried on the first alone, which keeps a check to a second or so.
  static const std::vector<ProbeKind> kinds = {
      {"a problem", {1, 2, 3, 8, 20, 63, 64, 65}, 3, make_probe<Rugged>},
      {"an incremental problem", {1, 2, 20}, 1, make_probe<IncrementalRugged>},
      {"a constrained problem", {1, 2, 20}, 2, make_probe<Packed>},
      {"a problem with hard clauses", {1, 2, 20}, 1, make_probe<Clauses>},
      {"a QUBO with penalties", {kGroup * kGroup}, 1, make_probe<Penalised>},
      {"a tour", {kGroup * kGroup}, 1, make_probe<Tour>},
      {"a colouring", {24}, 1, make_probe<Colouring>},
      {"an independent set", {20}, 1, make_probe<IndependentSet>}};
  return kinds;
}

}  // namespace bitclimb
