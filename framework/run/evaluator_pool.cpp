#include "run/evaluator_pool.hpp"

#include <algorithm>
#include <atomic>
#include <bitclimb/run.hpp>
#include <exception>

#include "run/side_by_side.hpp"

namespace bitclimb::detail {

EvaluatorPool::EvaluatorPool(std::unique_ptr<Evaluator> first, const Run& run, std::size_t most,
                             Make make, bool in_turn)
    : run_(run), most_(most), make_(std::move(make)), in_turn_(in_turn) {
  copies_.push_back(std::move(first));
}

void EvaluatorPool::evaluate_all(std::span<const Bits> batch, const Done& done) {
  const std::size_t busy = std::min(batch.size(), most_);
  while (copies_.size() < busy) copies_.push_back(make_(copies_.size()));
  std::atomic<std::size_t> next = busy;
  std::atomic<bool> is_over = false;
  with_copies(busy, [&](std::size_t copy) {
    try {
      for (std::size_t k = copy; k < batch.size(); k = in_turn_ ? k + busy : next++) {
        if (k != copy && (is_over || run_.is_out_of_time())) throw Stop();
        done(k, copies_[copy]->evaluate(batch[k]));
      }
    } catch (...) {
      is_over = true;
      throw;
    }
  });
}

void EvaluatorPool::finish() {
  with_copies(copies_.size(), [&](std::size_t copy) { copies_[copy]->finish(); });
}

void EvaluatorPool::with_copies(std::size_t count,
                                const std::function<void(std::size_t)>& work) const {
  std::vector<std::exception_ptr> errors(count);
  std::atomic<bool> has_stopped = false;
  const auto guarded = [&](std::size_t k) {
    try {
      work(k);
    } catch (const Stop&) {
      has_stopped = true;
    } catch (...) {
      errors[k] = std::current_exception();
    }
  };
  side_by_side(count, run_, guarded);
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
  if (has_stopped) throw Stop();
}

}  // namespace bitclimb::detail
