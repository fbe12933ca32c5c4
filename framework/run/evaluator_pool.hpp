#pragma once

#include <bitclimb/black_box.hpp>
#include <functional>
#include <memory>
#include <vector>

namespace bitclimb::detail {

/// Copies of an evaluator, which take a batch side by side, each on a thread.
class EvaluatorPool final : public BatchEvaluator {
 public:
  using Make = std::function<std::unique_ptr<Evaluator>(std::size_t number)>;

  /// Further copies are made once a batch needs them. With `in_turn`, which copy gets a solution
  /// does not depend on timing, as matters when each has a stream of noise.
  EvaluatorPool(std::unique_ptr<Evaluator> first, const Run& run, std::size_t most, Make make,
                bool in_turn);

  Outcome evaluate(const Bits& x) override { return copies_.front()->evaluate(x); }
  /// When a copy throws or the run's time is up, each ends the call that it is in.
  void evaluate_all(std::span<const Bits> batch, const Done& done) override;
  void finish() override;

 private:
  /// Calls `work` with each number below `count`, all at once.
  void with_copies(std::size_t count, const std::function<void(std::size_t)>& work) const;

  std::vector<std::unique_ptr<Evaluator>> copies_;
  const Run& run_;
  std::size_t most_;
  Make make_;
  bool in_turn_;
};

}  // namespace bitclimb::detail
