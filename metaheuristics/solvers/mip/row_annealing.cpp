// Simulated annealing among the solutions in which all rows hold.

#include <bitclimb/plugin.hpp>
#include <bitclimb/program_solver.hpp>
#include <bitclimb/row_moves.hpp>
#include <cmath>

namespace {

using namespace bitclimb;

/// Up to this many bits, the pairs' costs are kept in a square table, of 32 MB at most.
constexpr std::size_t kMostBitsInATable = 2048;
/// An anneal goes through this many temperatures.
constexpr std::uint64_t kStages = 64;
/// The last stage is longer, so that it ends at a local optimum.
constexpr std::uint64_t kQuenchStages = 4;
/// The losses from which the temperatures are set.
constexpr std::size_t kSampledLosses = 512;
/// The first anneal tries this many moves for each bit, and each is longer than the last.
constexpr double kFirstSweeps = 20;
constexpr double kLengthening = 1.25;
/// Temperatures go by the share of the losses around a local optimum that they would accept. An
/// anneal starts between these two, since the best start differs from model to model.
constexpr double kHottest = 0.3;
constexpr double kMildest = 0.005;
/// It ends where it would accept this many of all that were sampled.
constexpr double kColdest = 0.3;
/// Finding and pricing a flip takes about as long as another search takes for this many.
constexpr std::uint64_t kCandidatesInAFlip = 4;

/// A solution, with what each move would cost.
class Priced {
 public:
  Priced(const BinaryProgram& program, const Bits& x)
      : costs_(program.costs),
        moves_(program.constraints, x),
        slopes_(costs_.slopes(x)),
        cost_(costs_.of(x)) {
    if (costs_.is_linear() || x.size() > kMostBitsInATable) return;
    table_.resize(x.size() * x.size());
    for (Index bit = 0; bit < x.size(); ++bit) {
      for (const auto [other, cost] : costs_.pairs[bit]) table_[bit * x.size() + other] = cost;
    }
  }

  RowMoves& moves() { return moves_; }
  const Bits& bits() { return moves_.state().bits(); }
  double cost() const { return cost_; }

  double loss(std::span<const Index> flips) {
    double total = 0;
    for (std::size_t k = 0; k < flips.size(); ++k) {
      double slope = slopes_[flips[k]];
      for (std::size_t earlier = 0; earlier < k && !costs_.is_linear(); ++earlier) {
        slope += way(flips[earlier]) * pair(flips[k], flips[earlier]);
      }
      total += way(flips[k]) * slope;
    }
    return total;
  }

  void flip(Index bit) {
    const double sign = way(bit);
    cost_ += sign * slopes_[bit];
    moves_.state().flip(bit);
    const std::size_t size = slopes_.size();
    // Vector code reads a whole line of the table sooner than a quarter of it by index.
    if (!table_.empty() && 4 * costs_.pairs[bit].size() > size) {
      for (std::size_t other = 0; other < size; ++other)
        slopes_[other] += sign * table_[bit * size + other];
    } else {
      for (const auto [other, cost] : costs_.pairs_at(bit)) slopes_[other] += sign * cost;
    }
  }

 private:
  double way(Index bit) { return bits()[bit] ? -1 : 1; }
  double pair(Index first, Index second) const {
    if (!table_.empty()) return table_[first * slopes_.size() + second];
    const Sparse<double>::Line line = costs_.pairs[first];
    const auto at = std::ranges::lower_bound(line.indices, second);
    return at != line.indices.end() && *at == second ? line.values[at - line.indices.begin()] : 0;
  }

  const Costs& costs_;
  RowMoves moves_;
  std::vector<double> slopes_;
  double cost_;
  std::vector<double> table_;
};

/// At which that share of such losses is accepted.
double temperature_for(std::span<const double> losses, double share) {
  constexpr int kHalvings = 16;
  const auto ends = std::ranges::minmax(losses);
  double low = portable_log(ends.min / 100);
  double high = portable_log(ends.max * 100);
  for (int k = 0; k < kHalvings; ++k) {
    const double middle = (low + high) / 2;
    const double coolness = portable_exp(-middle);
    double accepted = 0;
    for (const double loss : losses) accepted += portable_exp(std::max(-loss * coolness, -100.0));
    (accepted < share * static_cast<double>(losses.size()) ? low : high) = middle;
  }
  return portable_exp(low);
}

class RowAnnealing final : public ProgramSolver {
 public:
  explicit RowAnnealing(const Parameters& p)
      : ProgramSolver(p),
        length_(kFirstSweeps * static_cast<double>(p.problem().size()) / kStages + 1) {}

 private:
  void solve(Incumbent& incumbent, Run& run) override {
    Priced& x = current_ ? *current_ : current_.emplace(incumbent.program(), incumbent.bits());
    if (incumbent.exists() && !x.moves().state().broken().empty()) move_to(x, incumbent.bits());
    while (true) {
      if (!x.moves().state().broken().empty()) {
        mend(x, run.random());
        const std::size_t broken = x.moves().state().broken().size();
        // Far from feasible, it would copy the bits at every step.
        if (broken + broken / 16 < fewest_broken_) {
          fewest_broken_ = broken;
          incumbent.propose_infeasible(x.bits());
        }
      } else {
        if (x.cost() < incumbent.cost()) incumbent.propose(x.bits(), x.cost(), run);
        if (moves_left_-- == 0) next_stage(x, incumbent, run);
        try_move(x, run.random());
      }
      incumbent.charge(kCandidatesInAFlip * (flips_.size() + 1), run);
    }
  }

  static void move_to(Priced& x, const Bits& to) {
    for (Index bit = 0; bit < to.size(); ++bit) {
      if (x.bits()[bit] != to[bit]) x.flip(bit);
    }
  }

  /// Until it is feasible, it takes any move that helps a broken row.
  void mend(Priced& x, Random& random) {
    // Now and then, where there is no move, it lets other rows break.
    constexpr double kForcing = 0.05;
    const RowState& state = x.moves().state();
    const Index row = state.broken()[random.below(state.broken().size())];
    const auto slots = state.mending(row, state.sum(row));
    const Index bit =
        slots.empty() ? random.below(x.bits().size()) : slots[random.below(slots.size())].bit;
    x.moves().find(bit, random, flips_);
    if (flips_.empty() && random.chance(kForcing)) flips_.push_back(bit);
    for (const Index each : flips_) x.flip(each);
  }

  void try_move(Priced& x, Random& random) {
    // A loss of so many temperatures is accepted once in a billion times.
    constexpr double kHopeless = 20;
    x.moves().find(random.below(x.bits().size()), random, flips_);
    const double loss = x.loss(flips_);
    if (loss > 0) {
      if (stage_ == kStages && moves_left_ < kSampledLosses) losses_.push_back(loss);
      if (loss > kHopeless * temperature_ || loss > temperature_ * random.exponential()) return;
    }
    for (const Index bit : flips_) x.flip(bit);
  }

  /// The last stage has no heat, and samples the losses around the optimum that it ends in.
  void next_stage(Priced& x, const Incumbent& incumbent, Run& run) {
    moves_left_ = static_cast<std::uint64_t>(length_);
    if (++stage_ < kStages) {
      temperature_ *= cooling_;
    } else if (stage_ == kStages) {
      temperature_ = 0;
      losses_.clear();
      moves_left_ = kQuenchStages * moves_left_ + kSampledLosses;
    } else {
      reheat(x, incumbent, run.random());
      run.count("row_annealing.anneals");
    }
  }

  void reheat(Priced& x, const Incumbent& incumbent, Random& random) {
    if (losses_.empty()) losses_.push_back(incumbent.cost_step());
    if (incumbent.exists()) move_to(x, incumbent.bits());
    const double share =
        kHottest * portable_exp(random.uniform() * portable_log(kMildest / kHottest));
    temperature_ = temperature_for(losses_, share);
    const double coldest =
        std::min(temperature_for(losses_, kColdest / kSampledLosses), temperature_ / 2);
    cooling_ = portable_exp(portable_log(coldest / temperature_) / kStages);
    stage_ = 0;
    length_ *= kLengthening;
  }

  std::optional<Priced> current_;
  std::vector<Index> flips_;
  std::size_t fewest_broken_ = ~std::size_t{0};
  std::vector<double> losses_;
  /// The moves of a stage.
  double length_;
  std::uint64_t moves_left_ = 0;
  std::uint64_t stage_ = kStages - 1;
  double temperature_ = 0;
  double cooling_ = 1;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<RowAnnealing>(
      "row_annealing",
      "For models, quadratic ones above all: anneals with moves that keep the rows.");
}
