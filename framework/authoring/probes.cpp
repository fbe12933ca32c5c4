#include "authoring/probes.hpp"

#include <algorithm>
#include <bitclimb/constraints.hpp>
#include <bitclimb/random.hpp>
#include <bitclimb/views.hpp>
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

/// A rugged function: Max-Cut on a ring with chords, and a weight on each bit.
class Rugged : public Probe {
 public:
  Rugged(std::size_t size, Sense sense) : Probe(size, sense) {
    Random random(size, 1);
    const auto draw = [&] { return static_cast<double>(random.below(19)) - 9; };
    std::vector<std::vector<std::pair<Index, double>>> edges(size);
    for (Index bit = 0; bit < size; ++bit) {
      form_.linear.push_back(draw());
      for (const Index other : {bit + 1, bit + 3}) {
        if (other >= size) continue;
        edges[bit].emplace_back(other, draw());
        edges[other].emplace_back(bit, edges[bit].back().second);
      }
      form_.offsets.push_back(form_.ends.size());
      for (const auto& edge : edges[bit]) {
        form_.ends.push_back(edge.first);
        form_.weights.push_back(edge.second);
      }
    }
    form_.offsets.push_back(form_.ends.size());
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

/// A knapsack that a random solution overfills, so that the best values are the infeasible ones.
class Packed final : public Probe {
 public:
  Packed(std::size_t size, Sense sense) : Probe(size, sense) {
    Random random(size, 1);
    packing_.capacities = {static_cast<double>(size)};
    for (std::size_t item = 0; item < size; ++item) {
      packing_.profits.push_back(1 + random.below(9));
      packing_.weights.push_back(1 + random.below(9));
      costs_.linear.push_back(-packing_.profits.back());
      constraints_.rows.add(item, static_cast<std::int64_t>(packing_.weights.back()));
    }
    constraints_.end_row(-Constraints::kNoLimit, static_cast<std::int64_t>(size));
    constraints_.finish(size);
    offer_view(packing_);
    offer_view(constraints_);
    offer_view(costs_);
  }

  double violation(const Bits& x) const override {
    return std::max(0.0, total(packing_.weights, x) - packing_.capacities.front());
  }
  double violation_weight() const override { return 10 * static_cast<double>(size()); }
  std::unique_ptr<Evaluator> make_evaluator(const Run& /*run*/) const override {
    return std::make_unique<ProbeEvaluator>(*this);
  }

 private:
  static double total(const std::vector<double>& amounts, const Bits& x) {
    double sum = 0;
    for (std::size_t item = 0; item < x.size(); ++item) sum += x[item] ? amounts[item] : 0;
    return sum;
  }
  double merit(const Bits& x) const override { return total(packing_.profits, x); }

  Packing packing_;
  Constraints constraints_;
  Costs costs_;
};

/// Each bit would rather be 1, but of two in a row one must be 0.
class Clauses final : public Probe {
 public:
  Clauses(std::size_t size, Sense sense) : Probe(size, sense) {
    Random random(size, 1);
    std::vector<std::vector<std::uint32_t>> holders(2 * size);
    const auto add = [&](std::int64_t weight, std::initializer_list<Formula::Literal> literals) {
      for (const auto literal : literals) holders[literal].push_back(formula_.clause_count());
      formula_.weights.push_back(weight);
      formula_.literals.insert(formula_.literals.end(), literals);
      formula_.clause_offsets.push_back(formula_.literals.size());
    };
    for (Index bit = 0; bit < size; ++bit) {
      add(1 + random.below(9), {Formula::literal_of(bit, true)});
      if (bit == 0) continue;
      add(Formula::kHard, {Formula::literal_of(bit - 1, false), Formula::literal_of(bit, false)});
    }
    formula_.occurrence_offsets = {0};
    for (const std::vector<std::uint32_t>& clauses : holders) {
      formula_.occurrences.insert(formula_.occurrences.end(), clauses.begin(), clauses.end());
      formula_.occurrence_offsets.push_back(formula_.occurrences.size());
    }
    offer_view(formula_);
  }

  double violation(const Bits& x) const override { return falsified(x, true); }

 private:
  double falsified(const Bits& x, bool hard) const {
    const auto holds = [&](Formula::Literal literal) {
      return literal == Formula::literal_of(Formula::bit_of(literal), x[Formula::bit_of(literal)]);
    };
    std::int64_t sum = 0;
    for (std::size_t c = 0; c < formula_.clause_count(); ++c) {
      const std::int64_t weight = formula_.weights[c];
      if ((weight == Formula::kHard) != hard || std::ranges::any_of(formula_.clause(c), holds))
        continue;
      sum += hard ? 1 : weight;
    }
    return static_cast<double>(sum);
  }
  double merit(const Bits& x) const override { return -falsified(x, false); }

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
      {"a problem with hard clauses", {1, 2, 20}, 1, make_probe<Clauses>}};
  return kinds;
}

}  // namespace bitclimb
