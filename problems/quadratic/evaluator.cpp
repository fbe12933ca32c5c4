#include "quadratic.hpp"

namespace bitclimb::quadratic {
namespace {

/// With s = +1 for a zero and -1 for a one, flipping bit i adds s_i (linear_i + sum of w_ij s_j).
class QuadraticEvaluator final : public IncrementalEvaluator {
 public:
  explicit QuadraticEvaluator(const Quadratic& problem)
      : problem_(problem), form_(problem.form()) {}

  Outcome evaluate(const Bits& x) override { return {problem_.value(x)}; }

  Outcome reset(const Bits& x) override {
    deltas_.resize(x.size());
    spins_.resize(x.size());
    moved_.resize(x.size());
    for (Index bit = 0; bit < x.size(); ++bit) spins_[bit] = 1 - 2 * static_cast<int>(x[bit]);
    sum_ = 0;
    for (Index bit = 0; bit < x.size(); ++bit) {
      double field = 0;
      double all = 0;
      for (std::uint32_t e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
        field += form_.weights[e] * spins_[form_.ends[e]];
        all += form_.weights[e];
      }
      deltas_[bit] = spins_[bit] * (form_.linear[bit] + field);
      sum_ += (1 - spins_[bit]) / 2 * (form_.linear[bit] + (all + field) / 2);
    }
    return {problem_.value_at(sum_)};
  }

  Outcome peek(const Bits& /*x*/, std::span<const Index> flips) override {
    double sum = sum_ + deltas_[flips[0]];
    if (flips.size() == 1) return {problem_.value_at(sum)};
    moved_[flips[0]] = spins_[flips[0]];
    for (const Index bit : flips.subspan(1)) {
      double shared = 0;
      for (std::uint32_t e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
        shared += form_.weights[e] * moved_[form_.ends[e]];
      }
      sum += deltas_[bit] - 2 * spins_[bit] * shared;
      moved_[bit] = spins_[bit];
    }
    for (const Index bit : flips) moved_[bit] = 0;
    return {problem_.value_at(sum)};
  }

  void flip(const Bits& /*x*/, Index bit) override {
    const double change = -2 * spins_[bit];
    for (std::uint32_t e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
      const Index other = form_.ends[e];
      deltas_[other] += change * form_.weights[e] * spins_[other];
    }
    sum_ += deltas_[bit];
    deltas_[bit] = -deltas_[bit];
    spins_[bit] = -spins_[bit];
  }

  Table table() const override { return {deltas_, problem_.unit()}; }

  std::optional<std::span<const Index>> affected(Index bit) override {
    return form_.neighbours(bit);
  }

 private:
  const Quadratic& problem_;
  const QuadraticForm& form_;
  std::vector<double> deltas_;
  std::vector<double> spins_;
  /// During peek(), the spins of the bits flipped so far; otherwise zeros.
  std::vector<double> moved_;
  double sum_ = 0;
};

}  // namespace

std::unique_ptr<Evaluator> Quadratic::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<QuadraticEvaluator>(*this);
}

}  // namespace bitclimb::quadratic
