#include <bitclimb/plugin.hpp>

#include "regions.hpp"
#include "whole_search.hpp"

namespace bitclimb::relaxation {
namespace {

/// Reading this many entries takes about as long as another search takes to price a move.
constexpr std::uint64_t kEntriesInACandidate = 4;
/// The entries that a region may read at first, in about 4 ms, and the growth of that with each one
/// that brings nothing.
constexpr double kFirstAllowance = 4e6;
constexpr double kAllowanceGrowth = 1.015;
/// Cutting a region out takes as long as reading the program this often. Its search may take four
/// times as long again, so that a large program is not cut up for next to nothing.
constexpr std::uint64_t kReadsToCut = 4;
constexpr std::uint64_t kReadsToSearch = 4 * kReadsToCut;
/// The first plunge often ends far below the best so far, so until then regions have only this part
/// of their share.
constexpr double kShareBeforePlunging = 0.3;

/// Solves regions around the best solution, one after another.
class RegionSearch {
 public:
  explicit RegionSearch(const Incumbent& incumbent)
      : regions_(incumbent.program(), incumbent.integers()) {}

  /// Takes a step, and returns how many entries that read.
  std::uint64_t advance(const Guide& guide, Incumbent& incumbent, Run& run) {
    const std::uint64_t entries = incumbent.program().constraints.rows.entries();
    std::uint64_t work = 0;
    if (part_) {
      has_improved_ |= part_->advance(incumbent, run);
      work = part_->tree().take_work();
    } else {
      part_ = Part::with(regions_.choose(incumbent.bits(), guide, run.random()), incumbent, run);
      work = regions_.take_work() + kReadsToCut * entries;
      run.count("relaxation_search.regions");
    }
    spent_ += work;
    const double used =
        static_cast<double>(spent_) / (allowance_ + static_cast<double>(kReadsToSearch * entries));
    if (used >= 1 || !part_ || part_->tree().is_exhausted()) conclude(used < 0.5, run);
    return work;
  }

 private:
  void conclude(bool was_quick, Run& run) {
    using Outcome = Regions::Outcome;
    regions_.learn(has_improved_ ? Outcome::improved
                   : was_quick   ? Outcome::too_small
                                 : Outcome::too_large,
                   std::exchange(spent_, 0));
    if (std::exchange(has_improved_, false)) {
      run.count("relaxation_search.found_in_regions");
    } else {
      allowance_ *= kAllowanceGrowth;
    }
    part_.reset();
  }

  Regions regions_;
  double allowance_ = kFirstAllowance;
  std::unique_ptr<Part> part_;
  std::uint64_t spent_ = 0;
  bool has_improved_ = false;
};

class RelaxationSearch final : public ProgramSolver {
 public:
  explicit RelaxationSearch(const Parameters& p)
      : ProgramSolver(p),
        region_share_(p.get<double>("regions")),
        whole_(p.get<std::size_t>("core")) {
    if (!p.problem().view<Costs>()->is_linear()) p.reject("", "it needs a linear objective");
  }

 private:
  /// Soft rows may have made it quadratic.
  bool suits(const BinaryProgram& program) const override { return program.costs.is_linear(); }

  void solve(Incumbent& incumbent, Run& run) override {
    RegionSearch& regions = regions_ ? *regions_ : regions_.emplace(incumbent);
    while (!whole_.has_proof()) {
      const bool in_regions = incumbent.exists() && is_turn_of_regions();
      if (!in_regions && !whole_.can_advance()) return;
      const std::uint64_t work = 1 + (in_regions ? regions.advance(whole_.guide(), incumbent, run)
                                                 : whole_.advance(incumbent, run));
      (in_regions ? region_work_ : whole_work_) += static_cast<double>(work);
      if (!whole_.has_proof()) incumbent.charge(1 + work / kEntriesInACandidate, run);
    }
    incumbent.declare_optimal(run);
  }

  /// Each keeps the turn for a while, so that its data stays in the cache.
  bool is_turn_of_regions() {
    if (!whole_.can_advance()) return region_share_ > 0;
    const double share = region_share_ * (whole_.has_had_a_chance() ? 1 : kShareBeforePlunging);
    const double owed = share * (region_work_ + whole_work_) - region_work_;
    if (std::abs(owed) > kFirstAllowance / 4) regions_have_turn_ = owed > 0;
    return regions_have_turn_;
  }

  double region_share_;
  WholeSearch whole_;
  std::optional<RegionSearch> regions_;
  double whole_work_ = 0;
  double region_work_ = 0;
  bool regions_have_turn_ = false;
};

}  // namespace
}  // namespace bitclimb::relaxation

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add<relaxation::RelaxationSearch>(
      "relaxation_search",
      "For linear models: branch and bound on the linear relaxation, of the whole and of regions "
      "around the best solution.",
      {real("regions", "The share of the work that goes to regions.")
           .defaults_to(0.6)
           .range(0, 1)
           .tune(0.1, 0.9),
       integer("core",
               "With far more bits than rows, it starts on about this many bits for each "
               "row, which Lagrangian prices choose; 0 for all.")
           .defaults_to(4)
           .range(0, 1000)
           .tune(2, 10)});
}
