// Set partitions with a loose relaxation defeat both flips and branch and bound. But each set rules
// out so many others that a partial partition soon shows what it is worth.

#include <bitclimb/plugin.hpp>
#include <bitclimb/prices.hpp>
#include <bitclimb/program_solver.hpp>

#include "beam.hpp"

namespace bitclimb::partition {
namespace {

/// With more, the first pass alone would take seconds.
constexpr std::size_t kMostItems = 256;
constexpr std::size_t kMostSets = 50'000;
constexpr std::size_t kFirstWidth = 8;
/// A pass is this many times as wide as the last, up to 128 MB.
constexpr std::size_t kWidening = 3;
constexpr std::size_t kMostBeamWords = std::size_t{1} << 24;
/// The bound falls short of what the rest will cost, so each pass draws a factor for it from 1 to
/// this.
constexpr double kMostCaution = 1.7;
/// Reading this many words or coefficients takes as long as another search takes for a candidate.
constexpr std::uint64_t kWordsInACandidate = 4;

class PartitionSearch final : public ProgramSolver {
 public:
  using ProgramSolver::ProgramSolver;

 private:
  bool suits(const BinaryProgram& program) const override {
    const Constraints& items = program.constraints;
    const auto are_ones = [](const auto& numbers) {
      return std::ranges::count(numbers, 1) == std::ssize(numbers);
    };
    if (!program.costs.is_linear() || items.rows.size() > kMostItems || program.size() > kMostSets)
      return false;
    return are_ones(items.lower) && are_ones(items.upper) && are_ones(items.rows.values) &&
           std::ranges::adjacent_find(items.columns.offsets) == items.columns.offsets.end();
  }

  void solve(Incumbent& incumbent, Run& run) override {
    const BinaryProgram& program = incumbent.program();
    if (!prices_) prices_ = std::make_unique<Prices>(program);
    while (const std::size_t read = prices_->improve())
      incumbent.charge(1 + read / kWordsInACandidate, run);
    if (reduced_costs_.empty()) reduced_costs_ = prices_->reduced_costs();
    double limit = limit_for(incumbent);
    while (!beam_ || !beam_->is_over() || beam_->was_narrow()) {
      if (!beam_ || beam_->is_over()) start_pass(program, run);
      const std::uint64_t read = beam_->advance(limit);
      if (const std::optional<Bits> x = beam_->take_found()) {
        incumbent.propose(*x, program.costs.of(*x), run);
        limit = limit_for(incumbent);
      }
      incumbent.charge(1 + read / kWordsInACandidate, run);
    }
    // It has dropped no state. But they are told apart by a hash, so this is no proof.
  }

  void start_pass(const BinaryProgram& program, Run& run) {
    run.count("partition_search.passes");
    const std::size_t widest = kMostBeamWords / Beam::words_for_width(program.constraints);
    width_ = beam_ ? std::min(kWidening * width_, widest) : kFirstWidth;
    beam_ = std::make_unique<Beam>(program.constraints, reduced_costs_, width_,
                                   1 + (kMostCaution - 1) * run.random().uniform());
  }

  /// A partition's reduced cost is its cost less a constant.
  double limit_for(const Incumbent& incumbent) const {
    if (!incumbent.exists()) return HUGE_VAL;
    double limit = -incumbent.cost_step() / 2;
    for (Index bit = 0; bit < reduced_costs_.size(); ++bit)
      limit += incumbent.bits()[bit] ? reduced_costs_[bit] : 0;
    return limit;
  }

  std::unique_ptr<Prices> prices_;
  std::vector<double> reduced_costs_;
  std::unique_ptr<Beam> beam_;
  std::size_t width_ = 0;
};

}  // namespace
}  // namespace bitclimb::partition

BITCLIMB_PLUGIN(registry) {
  registry.add<bitclimb::partition::PartitionSearch>(
      "partition_search",
      "For set partitions of up to 256 items: ever wider beam searches on reduced costs.");
}
