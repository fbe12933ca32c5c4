#include <bitclimb/views.hpp>

#include "benchmarks/benchmarks.hpp"

namespace bitclimb::testing {
namespace {

/// Multi-start best improvement that sums a row of a dense matrix for each neighbour.
class DenseRows {
 public:
  explicit DenseRows(const QuadraticForm& form) : size_(form.size()), matrix_(size_ * size_) {
    for (Index i = 0; i < size_; ++i) {
      double diagonal = form.linear[i];
      for (auto e = form.offsets[i]; e < form.offsets[i + 1]; ++e) {
        matrix_[i * size_ + form.ends[e]] = -2 * form.weights[e];
        diagonal += form.weights[e];
      }
      matrix_[i * size_ + i] = diagonal;
    }
  }

  /// Returns the flips made.
  std::size_t search(std::uint64_t neighbours, Random random) const {
    std::vector<double> x(size_);
    std::size_t flips = 0;
    bool stuck = true;
    for (std::uint64_t seen = 0; seen < neighbours; seen += size_) {
      for (std::size_t i = 0; stuck && i < size_; ++i) x[i] = random.below(2);
      std::size_t best = 0;
      double best_gain = 0;
      for (std::size_t i = 0; i < size_; ++i) {
        double row = (1 - x[i]) * matrix_[i * size_ + i];
        for (std::size_t j = 0; j < size_; ++j) row += matrix_[i * size_ + j] * x[j];
        const double gain = (1 - 2 * x[i]) * row;
        if (gain > best_gain) best = i;
        best_gain = std::max(gain, best_gain);
      }
      stuck = best_gain == 0;
      if (!stuck) x[best] = 1 - x[best];
      flips += stuck ? 0 : 1;
    }
    return flips;
  }

 private:
  std::size_t size_;
  std::vector<double> matrix_;
};

}  // namespace

void benchmark_neighbours() {
  constexpr std::uint64_t kNeighbours = 2'000'000;
  const auto problem = problem_of("{type: qubo, file: orlib/bqp500.txt}");
  const DenseRows dense(*problem->view<QuadraticForm>());
  std::size_t flips = 0;
  const Timing timing = time_pairs(
      7, [&](auto seed) { run_on(*problem, "best_improvement", exactly(kNeighbours, seed)); },
      [&](auto seed) { flips += dense.search(kNeighbours, Random(seed)); });
  fmt::print(
      "a neighbour on bqp500: {:.2f} ns, by dense rows {:.0f} ns ({} flips): {:.0f} times faster\n",
      1e9 * timing.ours / kNeighbours, 1e9 * timing.baseline / kNeighbours, flips, timing.speed_up);
}

}  // namespace bitclimb::testing
