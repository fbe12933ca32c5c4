// The focused Metropolis search of Seitz, Alava and Orponen (2005), for one choice in each of some
// groups. Only a group whose choice costs something moves, so when few clashes are left, as near
// the end of a colouring, all of the time goes to those.

#include <bitclimb/anneals.hpp>
#include <bitclimb/index_set.hpp>
#include <bitclimb/plugin.hpp>
#include <bitclimb/program_solver.hpp>

namespace {

using namespace bitclimb;

/// A sweep is kThermalDraws moves, and the first anneal has so many moves for each bit.
constexpr double kFirstMovesForABit = 10;

/// A bit of each row, and the rows whose bit costs more than the least that it could.
class Choices {
 public:
  explicit Choices(const BinaryProgram& program)
      : rows_(program.constraints.rows),
        row_of_(program.constraints.columns.indices),
        pairs_(program.costs.pairs),
        bits_(program.size()),
        slopes_(program.costs.linear),
        costly_(rows_.size()),
        clashing_(rows_.size() + 1) {
    cost_ = program.costs.constant;
    for (Index row = 0; row < rows_.size(); ++row) {
      const auto bits = rows_[row].indices;
      const Index cheapest =
          *std::ranges::min_element(bits, {}, [&](Index bit) { return slopes_[bit]; });
      const double least = slopes_[cheapest];
      for (const Index bit : bits) slopes_[bit] -= least;
      cost_ += least;
      chosen_.push_back(cheapest);
    }
    for (const Index bit : chosen_) flip(bit);
  }

  const Bits& bits() const { return bits_; }
  double cost() const { return cost_; }
  /// If not, no solution is better.
  bool can_improve() const { return !costly_.empty(); }

  /// Draws another bit for a costly row, and takes it if that loses less than `limit`. Returns
  /// whether it did.
  bool try_move(double limit, Random& random) {
    const Index row = costly_.any(random);
    const auto bits = rows_[row].indices;
    Index bit = bits[random.below(bits.size() - 1)];
    if (bit == chosen_[row]) bit = bits.back();
    if (slopes_[bit] - slopes_[chosen_[row]] > limit) return false;
    choose(bit);
    return true;
  }

  void move_to(const Bits& x) {
    for (Index bit = 0; bit < x.size(); ++bit) {
      if (x[bit] && !bits_[bit]) choose(bit);
    }
  }

 private:
  void choose(Index bit) {
    flip(std::exchange(chosen_[row_of_[bit]], bit));
    flip(bit);
  }

  void flip(Index bit) {
    const double way = bits_[bit] ? -1 : 1;
    bits_.flip(bit);
    cost_ += way * slopes_[bit];
    costly_.set(row_of_[bit], slopes_[bit] > 0);
    // They are listed without a branch, which would mostly be mispredicted.
    std::size_t clashes = 0;
    for (const auto [other, cost] : pairs_[bit]) {
      slopes_[other] += way * cost;
      clashing_[clashes] = other;
      clashes += bits_[other] ? 1 : 0;
    }
    for (const Index other : std::span(clashing_).first(clashes)) {
      costly_.set(row_of_[other], slopes_[other] > 0);
    }
  }

  const Sparse<std::int64_t>& rows_;
  std::span<const Index> row_of_;
  const Sparse<double>& pairs_;
  Bits bits_;
  std::vector<double> slopes_;
  std::vector<Index> chosen_;
  IndexSet costly_;
  std::vector<Index> clashing_;
  double cost_ = 0;
};

class ClashWalk {
 public:
  explicit ClashWalk(const BinaryProgram& program)
      : choices_(program),
        anneals_(std::reduce(program.costs.pairs.values.begin(), program.costs.pairs.values.end()) /
                     static_cast<double>(program.costs.pairs.entries()) / 2,
                 kFirstMovesForABit * static_cast<double>(program.size()) / kThermalDraws),
        work_of_move_(2 + program.costs.pairs.entries() / program.size()) {}

  void search(Incumbent& incumbent, Run& run) {
    while (choices_.can_improve()) {
      if (anneals_.is_over() && anneals_.next(run.random()) == Anneals::Start::from_the_best) {
        choices_.move_to(incumbent.bits());
      }
      const double temperature = anneals_.temperature();
      std::uint64_t work = kThermalDraws;
      keep(incumbent, run);
      for (const float draw : metropolis_draws(run.random())) {
        if (!choices_.can_improve()) break;
        if (!choices_.try_move(temperature * draw, run.random())) continue;
        work += work_of_move_;
        keep(incumbent, run);
      }
      anneals_.end_sweep();
      incumbent.charge(work, run);
    }
    keep(incumbent, run);
    incumbent.declare_optimal(run);
  }

 private:
  void keep(Incumbent& incumbent, Run& run) {
    if (anneals_.note(choices_.cost())) incumbent.propose(choices_.bits(), choices_.cost(), run);
  }

  Choices choices_;
  Anneals anneals_;
  std::uint64_t work_of_move_;
};

class ClashAnnealing final : public ProgramSolver {
 public:
  using ProgramSolver::ProgramSolver;

 private:
  bool suits(const BinaryProgram& program) const override {
    if (walk_) return true;
    const Constraints& constraints = program.constraints;
    if (program.costs.is_linear()) return false;
    for (Index row = 0; row < constraints.rows.size(); ++row) {
      if (constraints.rows[row].size() < 2) return false;
    }
    for (Index bit = 0; bit < program.size(); ++bit) {
      if (constraints.columns[bit].size() != 1) return false;
    }
    for (Index bit = 0; bit < program.size(); ++bit) {
      const auto [row, coefficient] = *constraints.columns[bit].begin();
      if (coefficient != 1 || constraints.lower[row] != 1 || constraints.upper[row] != 1)
        return false;
      for (const auto [other, cost] : program.costs.pairs[bit]) {
        if (cost < 0 || constraints.columns[other].indices[0] == row) return false;
      }
    }
    return true;
  }

  void solve(Incumbent& incumbent, Run& run) override {
    if (!walk_) walk_ = std::make_unique<ClashWalk>(incumbent.program());
    walk_->search(incumbent, run);
  }

  std::unique_ptr<ClashWalk> walk_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<ClashAnnealing>("clash_annealing",
                               "For one choice in each group, where some pairs clash, as in a "
                               "colouring: anneals only the groups that have a clash.");
}
