#pragma once

#include <bitclimb/black_box.hpp>
#include <memory>

#include "run/evaluation_cache.hpp"

namespace bitclimb::detail {

/// Stands before an evaluator that is not incremental. It makes only the calls that the
/// EvaluationCache cannot answer, and enters each there.
class Caller final : public BatchEvaluator {
 public:
  /// `reuse` says, as the run goes on, whether an earlier outcome will do.
  Caller(std::unique_ptr<Evaluator> inner, EvaluationCache& cache, const bool& reuse)
      : inner_(std::move(inner)), cache_(cache), reuse_(reuse) {}

  Outcome evaluate(const Bits& x) override;
  void evaluate_all(std::span<const Bits> batch, const Done& done) override;
  /// A real call, which is counted but not entered.
  Outcome call_again(const Bits& x);
  void finish() override { inner_->finish(); }

 private:
  std::unique_ptr<Evaluator> inner_;
  EvaluationCache& cache_;
  const bool& reuse_;
  Bits spare_;
};

}  // namespace bitclimb::detail
