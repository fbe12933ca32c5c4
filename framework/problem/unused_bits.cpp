#include <bitclimb/exact.hpp>
#include <bitclimb/unused_bits.hpp>
#include <cassert>

namespace bitclimb {
namespace {

class ProblemWithUnusedBits final : public Problem, private ExactValues {
 public:
  explicit ProblemWithUnusedBits(UnusedBits unused)
      : Problem(unused.size, unused.compact->sense()),
        unused_(std::move(unused)),
        exact_(compact().view<ExactValues>()) {
    offer_view(unused_);
    if (exact_ != nullptr) offer_view(*this);
  }

  double value(const Bits& x) const override { return compact().value(unused_.project(x)); }
  double violation(const Bits& x) const override { return compact().violation(unused_.project(x)); }
  double violation_weight() const override { return compact().violation_weight(); }
  std::optional<double> bound() const override { return compact().bound(); }

 private:
  const Problem& compact() const { return *unused_.compact; }
  Decimal exact_value(const Bits& x) const override {
    return exact_->exact_value(unused_.project(x));
  }
  Decimal exact_violation(const Bits& x) const override {
    return exact_->exact_violation(unused_.project(x));
  }

  UnusedBits unused_;
  const ExactValues* exact_;
};

}  // namespace

Bits UnusedBits::project(const Bits& full) const {
  Bits used(positions.size());
  for (std::size_t k = 0; k < positions.size(); ++k) used.set(k, full[positions[k]]);
  return used;
}

Bits UnusedBits::expand(const Bits& used) const {
  Bits full(size);
  for (std::size_t k = 0; k < positions.size(); ++k) full.set(positions[k], used[k]);
  return full;
}

std::unique_ptr<Problem> with_unused_bits(std::unique_ptr<Problem> compact,
                                          std::vector<Index> positions, std::size_t size) {
  assert(compact->size() == positions.size());
  UnusedBits unused;
  unused.compact = std::move(compact);
  unused.positions = std::move(positions);
  unused.size = size;
  return std::make_unique<ProblemWithUnusedBits>(std::move(unused));
}

}  // namespace bitclimb
