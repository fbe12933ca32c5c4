/// Simulated annealing for any kind of move. Write a Walk, and register it:
///
///     registry.add<Annealer<MyWalk>>("my_annealing", "...", AnnealingLoop::parameters());
#pragma once

#include <bitclimb/toolkit/cooling.hpp>
#include <bitclimb/toolkit/program_solver.hpp>

namespace bitclimb {

/// A solution and its moves. Declare your class `final`, so that the loop calls it inline.
class Walk {
 public:
  /// A walk that is not yet feasible has at least this cost. It is quenched until it is.
  static constexpr double kInfeasible = 0x1p100;

  virtual ~Walk() = default;

  /// Goes to `x`, which may be any bits, or to the nearest solution that the moves can reach.
  virtual void move_to(const Bits& x) = 0;
  virtual Bits bits() const = 0;
  /// Less is better. Its unit and its zero are arbitrary.
  virtual double cost() const = 0;
  /// Draws a move, and makes it if the cost rises by no more than `limit`. Returns whether it did.
  virtual bool try_move(double limit, Random& random) = 0;

  // The rest is optional.

  virtual void move_to_random(std::size_t size, Random& random) { move_to(random.bits(size)); }
  virtual std::size_t moves_in_a_sweep(std::size_t size) const { return size; }
  virtual void start_sweep(const AdaptiveCooling& /*cooling*/) {}
  /// By default the loop takes some moves at random, and starts from the smaller of their changes.
  virtual std::optional<double> first_temperature() const { return std::nullopt; }
  /// True ends the search, since no solution has a lower cost.
  virtual bool is_optimal() const { return false; }

 protected:
  /// Each try_move() costs one evaluation. This adds to that, for moves that take longer than a few
  /// nanoseconds, so that a portfolio shares out its time fairly.
  void add_work(std::uint64_t candidates) { work_ += candidates; }
  /// Charges for that work now, and so may throw Stop. A move_to() that takes long should call it.
  void pay() { incumbent_->charge(std::exchange(work_, 0)); }

 private:
  friend class AnnealingLoop;
  Incumbent* incumbent_ = nullptr;
  std::uint64_t work_ = 0;
};

/// Anneals one walk by an AdaptiveCooling, and reports its best solutions. A Solver that has one
/// passes its two calls on to it.
class AnnealingLoop {
 public:
  /// `sweeps`, `growth`, `reheat` and `heat`, with that default for the first, followed by `own`.
  static std::vector<Parameter> parameters(int sweeps = 10, std::vector<Parameter> own = {});
  explicit AnnealingLoop(const Parameters& parameters);

  template <std::derived_from<Walk> Moves>
  void improve(Moves& walk, Incumbent& incumbent, Run& run) {
    cooling_.restart_nearby();
    has_start_ = false;
    resume(walk, incumbent, run);
  }

  template <std::derived_from<Walk> Moves>
  void resume(Moves& walk, Incumbent& incumbent, Run& run) {
    Random& random = run.random();
    while (prepare_moves(walk, incumbent, random)) {
      const double temperature = walk.cost() < Walk::kInfeasible ? cooling_.temperature() : 0;
      const std::span<const float> draws =
          metropolis_draws(random).first(std::min(moves_left_, kThermalDraws));
      // It pays afterwards, so it must not do more than it can pay for.
      const std::uint64_t most_work =
          std::min(run.left().evaluations.value_or(kWorkBetweenCharges), kWorkBetweenCharges);
      std::size_t tried = 0;
      for (std::size_t next_copy = 0; tried < draws.size() && walk.work_ + tried < most_work;) {
        if (!walk.try_move(temperature * draws[tried++], random)) continue;
        cooling_.note(walk.cost());
        if (walk.cost() >= least_cost_ || tried < next_copy) continue;
        keep_if_best(walk);
        next_copy = tried + incumbent.bits().size() / kBitsCopiedInAMove;
      }
      moves_left_ -= tried;
      walk.work_ += std::max<std::size_t>(tried, 1);
      keep_if_best(walk);
      walk.pay();
    }
  }

 private:
  static constexpr std::uint64_t kWorkBetweenCharges = 1 << 14;
  /// A long descent of a large problem would do little but copy, if it kept each new best.
  static constexpr std::size_t kBitsCopiedInAMove = 1024;

  /// Begins a sweep or an anneal where one is due. False when the walk is optimal.
  bool prepare_moves(Walk& walk, Incumbent& incumbent, Random& random);
  void next_anneal(Walk& walk, Incumbent& incumbent, Random& random);
  void keep_if_best(Walk& walk);

  AdaptiveCooling cooling_;
  double heat_;
  bool has_start_ = false;
  std::size_t moves_left_ = 0;
  double least_cost_ = HUGE_VAL;
};

/// The solver for a walk over the problem's own bits, which is constructed from `const
/// Parameters&`.
template <std::derived_from<Walk> Moves>
class Annealer final : public Solver {
 public:
  explicit Annealer(const Parameters& parameters) : walk_(parameters), loop_(parameters) {}

 private:
  void improve(Incumbent& incumbent, Run& run) override { loop_.improve(walk_, incumbent, run); }
  void resume(Incumbent& incumbent, Run& run) override { loop_.resume(walk_, incumbent, run); }

  Moves walk_;
  AnnealingLoop loop_;
};

/// The solver for a walk over a presolved program.
template <std::derived_from<Walk> Moves>
class ProgramAnnealer : public ProgramSolver {
 public:
  explicit ProgramAnnealer(const Parameters& parameters)
      : ProgramSolver(parameters), loop_(parameters) {}

 private:
  /// Null if program() is not what needs() describes.
  virtual std::unique_ptr<Moves> make_walk(const Poll& poll) = 0;

  bool prepare(const Poll& poll) final { return (walk_ = make_walk(poll)) != nullptr; }
  void improve(Incumbent& incumbent, Run& run) final { loop_.improve(*walk_, incumbent, run); }
  void resume(Incumbent& incumbent, Run& run) final { loop_.resume(*walk_, incumbent, run); }

  std::unique_ptr<Moves> walk_;
  AnnealingLoop loop_;
};

}  // namespace bitclimb
