#pragma once

#include <bitclimb/plugin.hpp>
#include <vector>

namespace bitclimb::maxsat {

/// Collects clauses into a Formula, leaving out what cannot matter to a search.
class Clauses {
 public:
  /// The most that the soft weights may add up to, so that every cost is exact in a double.
  static constexpr std::int64_t kMostWeight = std::int64_t{1} << 53;

  /// `weight` may be Formula::kHard. Reorders `literals`.
  void add(std::vector<Formula::Literal>& literals, std::int64_t weight);
  std::int64_t soft_weight() const { return soft_weight_; }

 private:
  friend class MaxSat;
  Formula formula_;
  std::int64_t soft_weight_ = 0;
  /// What the empty clauses always cost.
  std::int64_t empty_weight_ = 0;
  std::int64_t empty_hard_ = 0;
};

/// The falsified soft weight, and the number of falsified hard clauses.
struct Cost {
  std::int64_t soft = 0;
  std::int64_t hard = 0;

  void add(std::int64_t weight, std::int64_t times) {
    if (weight == Formula::kHard) {
      hard += times;
    } else {
      soft += times * weight;
    }
  }
};

class MaxSat : public Problem {
 public:
  enum class Value { falsified_weight, satisfied_share };

  MaxSat(std::size_t size, Clauses clauses, Value value, Sense sense);

  const Formula& formula() const { return formula_; }
  bool has_hard_clauses() const { return has_hard_clauses_; }
  Cost least_cost() const { return least_cost_; }
  Cost cost(const Bits& x) const;
  Outcome outcome(Cost cost) const {
    return {(origin_ + static_cast<double>(cost.soft)) / scale_, static_cast<double>(cost.hard)};
  }
  double unit() const { return 1 / scale_; }

  double value(const Bits& x) const override { return outcome(cost(x)).value; }
  double violation(const Bits& x) const override { return outcome(cost(x)).violation; }
  double violation_weight() const override { return violation_weight_; }
  std::optional<double> bound() const override;
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;

 private:
  void index_occurrences();

  Formula formula_;
  Locality locality_;
  Cost least_cost_;
  double origin_ = 0;
  double scale_ = 1;
  double violation_weight_;
  bool has_hard_clauses_;
};

void declare_formats(Registry& registry);

}  // namespace bitclimb::maxsat
