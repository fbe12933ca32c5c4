// For the heaviest set of bits of which no two are in conflict. After the tabu searches of Wu, Hao
// and Glover (2012) and Jin and Hao (2015): it only ever lists the bits with at most one rival in
// the set, which are few, and so crosses a plateau several times as fast as flips do.

#include <bitclimb/index_set.hpp>
#include <bitclimb/plugin.hpp>
#include <bitclimb/program_solver.hpp>
#include <cmath>

namespace {

using namespace bitclimb;

/// Listing more conflicts would take over 100 MB.
constexpr std::size_t kMostConflicts = std::size_t{1} << 25;
/// Of more candidates, it compares this many.
constexpr std::size_t kMostCandidates = 64;
/// An evicted bit is tabu for so many steps, and for up to one more for any two candidates.
constexpr std::uint64_t kLeastTenure = 3;
/// One step in so many takes any bit, which leaves the plateau. Twice or half that does nearly as
/// well.
constexpr std::uint64_t kStepsToAKick = 200;
/// Tallying this many takes as long as another search takes for a candidate.
constexpr std::size_t kRivalsInACandidate = 6;

class ConflictFree {
 public:
  explicit ConflictFree(const BinaryProgram& program)
      : costs_(program.costs.linear),
        cost_(program.costs.constant),
        bits_(program.size()),
        tallies_(program.size()),
        candidates_(program.size()) {
    const Constraints& constraints = program.constraints;
    std::vector<Index> listed_for(program.size(), ~Index{0});
    for (Index bit = 0; bit < program.size(); ++bit) {
      listed_for[bit] = bit;
      for (const Index row : constraints.columns[bit].indices) {
        for (const Index other : constraints.rows[row].indices) {
          if (std::exchange(listed_for[other], bit) != bit) rivals_.push_back(other);
        }
      }
      starts_.push_back(rivals_.size());
      candidates_.add(bit);
    }
  }

  const Bits& bits() const { return bits_; }
  double cost() const { return cost_; }
  /// The bits outside the set that have at most one rival in it.
  std::span<const Index> candidates() const { return candidates_.items(); }
  /// Of taking a candidate.
  double loss(Index bit) const {
    return costs_[bit] - (count(bit) == 0 ? 0 : costs_[only_rival(bit)]);
  }
  std::size_t take_work() { return std::exchange(work_, 0); }

  /// Takes a bit, and tells `evicted` of each that must leave.
  template <class Evicted>
  void take(Index bit, Evicted evicted) {
    for (const Index* at = rivals_of(bit).data(); count(bit) > 1; ++at) {
      if (!bits_[*at]) continue;
      evicted(*at);
      drop(*at);
    }
    const bool is_swap = count(bit) == 1;
    const Index last = only_rival(bit);
    // In this order, fewer bits are listed only for a moment.
    candidates_.remove(bit);
    bits_.flip(bit);
    cost_ += costs_[bit];
    work_ += rivals_of(bit).size();
    const std::uint64_t tally = tally_of(bit);
    for (const Index other : rivals_of(bit)) {
      tallies_[other] += tally;
      if (count(other) == 2) candidates_.remove(other);
    }
    if (!is_swap) return;
    evicted(last);
    drop(last);
  }

  void drop(Index bit) {
    bits_.flip(bit);
    cost_ -= costs_[bit];
    candidates_.add(bit);
    work_ += rivals_of(bit).size();
    const std::uint64_t tally = tally_of(bit);
    for (const Index other : rivals_of(bit)) {
      tallies_[other] -= tally;
      if (count(other) == 1) candidates_.add(other);
    }
  }

 private:
  /// The low half of a tally counts a bit's rivals in the set, and the high half adds them up.
  static std::uint64_t tally_of(Index bit) { return std::uint64_t{bit} << 32 | 1; }
  Index count(Index bit) const { return static_cast<Index>(tallies_[bit]); }
  Index only_rival(Index bit) const { return static_cast<Index>(tallies_[bit] >> 32); }
  std::span<const Index> rivals_of(Index bit) const {
    return std::span(rivals_).subspan(starts_[bit], starts_[bit + 1] - starts_[bit]);
  }

  const std::vector<double>& costs_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<Index> rivals_;
  double cost_;
  Bits bits_;
  std::vector<std::uint64_t> tallies_;
  IndexSet candidates_;
  std::size_t work_ = 0;
};

class ConflictWalk {
 public:
  explicit ConflictWalk(const BinaryProgram& program) : set_(program), free_from_(program.size()) {}

  [[noreturn]] void search(Incumbent& incumbent, Run& run) {
    try {
      while (true) step(incumbent, run);
    } catch (const Stop&) {
      incumbent.propose(set_.bits(), set_.cost(), run);
      throw;
    }
  }

 private:
  void step(Incumbent& incumbent, Run& run) {
    Random& random = run.random();
    const std::size_t compared = std::min(set_.candidates().size(), kMostCandidates);
    const std::optional<Index> best =
        ++step_ % kStepsToAKick == 0 ? std::nullopt : choose(compared, random);
    if (!best || set_.loss(*best) >= 0) incumbent.propose(set_.bits(), set_.cost(), run);
    if (const Index bit = best ? *best : random.below(free_from_.size()); !set_.bits()[bit]) {
      set_.take(bit, [&](Index other) {
        free_from_[other] = step_ + kLeastTenure + random.below(1 + compared / 2);
      });
    }
    incumbent.charge(1 + compared / 2 + set_.take_work() / kRivalsInACandidate, run);
  }

  /// The best that is not tabu, of so many from a random place on.
  std::optional<Index> choose(std::size_t compared, Random& random) const {
    const std::span<const Index> all = set_.candidates();
    std::optional<Index> best;
    double least = HUGE_VAL;
    std::size_t at = all.empty() ? 0 : random.below(all.size());
    for (; compared > 0; --compared) {
      const Index bit = all[at];
      at = at + 1 == all.size() ? 0 : at + 1;
      if (free_from_[bit] > step_ || set_.loss(bit) >= least) continue;
      best = bit;
      least = set_.loss(bit);
    }
    return best;
  }

  ConflictFree set_;
  std::vector<std::uint64_t> free_from_;
  std::uint64_t step_ = 0;
};

class ConflictTabu final : public ProgramSolver {
 public:
  using ProgramSolver::ProgramSolver;

 private:
  bool suits(const BinaryProgram& program) const override {
    if (walk_) return true;
    const Constraints& constraints = program.constraints;
    std::size_t conflicts = 0;
    for (Index row = 0; row < constraints.rows.size(); ++row) {
      const auto values = constraints.rows[row].values;
      if (constraints.lower[row] > 0 || constraints.upper[row] != 1 ||
          std::ranges::count(values, 1) != std::ssize(values))
        return false;
      conflicts += values.size() * (values.size() - 1);
    }
    return program.costs.is_linear() && conflicts <= kMostConflicts;
  }

  void solve(Incumbent& incumbent, Run& run) override {
    if (!walk_) walk_ = std::make_unique<ConflictWalk>(incumbent.program());
    walk_->search(incumbent, run);
  }

  std::unique_ptr<ConflictWalk> walk_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<ConflictTabu>("conflict_tabu",
                             "For independent sets, cliques and set packings: tabu search by "
                             "moves that take a bit and evict its rival.");
}
