#include <bitclimb/error.hpp>
#include <bitclimb/problem.hpp>

namespace bitclimb {
namespace {

class PlainEvaluator final : public Evaluator {
 public:
  explicit PlainEvaluator(const Problem& problem) : problem_(problem) {}
  Outcome evaluate(const Bits& x) override { return {problem_.value(x), problem_.violation(x)}; }

 private:
  const Problem& problem_;
};

}  // namespace

Problem::Problem(std::size_t size, Sense sense) : size_(size), sense_(sense) {
  if (size < 1 || size > kMaxSize) {
    throw InputError("a problem has from 1 to {} bits (the size limit), not {}", kMaxSize, size);
  }
}

std::unique_ptr<Evaluator> Problem::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<PlainEvaluator>(*this);
}

}  // namespace bitclimb
