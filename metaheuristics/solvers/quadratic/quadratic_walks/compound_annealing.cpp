// Annealing among local optima. A move forces one bit, and descends with that one barred: so it
// crosses a penalty in one step, whatever the row behind it, and pays only the objective.

#include <bitclimb/anneals.hpp>

#include "position.hpp"

namespace bitclimb::walks {
namespace {

/// A sweep forces each bit once, and is dear, so the first anneals are very short.
constexpr double kFirstCompoundSweeps = 2;
/// The first temperature is the loss that this share of the moves stay below.
constexpr double kFirstQuantile = 0.1;
constexpr std::size_t kMostMovesSampled = 300;
/// A move is not tried again while nothing next to it has changed, unless its last loss would now
/// be accepted. That loss fades by this factor each time, since changes farther off count too.
constexpr float kTrustInALoss = 0.9F;
/// A descent ends early when it has compared so many gains, as it would at the centre of a star.
constexpr std::size_t kMostCompared = 1 << 18;

template <class Number>
class CompoundWalk {
 public:
  CompoundWalk(const QuadraticForm& form, Run& run)
      : form_(form), at_(form, run), known_losses_(form.size()) {}

  [[noreturn]] void search(Run& run) {
    try {
      if (!anneals_) start(run);
      while (true) {
        if (anneals_->is_over()) next_anneal(run);
        sweep(run);
      }
    } catch (const Stop&) {
      offer(run);
      throw;
    }
  }

 private:
  void start(Run& run) {
    settle_at(run.best().bits(), run);
    std::vector<double> losses;
    for (std::size_t k = 0; k < std::min(kMostMovesSampled, form_.size()); ++k) {
      run.charge(std::exchange(work_, 1));
      const double loss = force(run.random().below(form_.size()), run.random());
      at_.undo(flips_);
      if (loss != 0) losses.push_back(std::abs(loss));
    }
    std::ranges::sort(losses);
    const auto place =
        static_cast<std::size_t>(kFirstQuantile * static_cast<double>(losses.size()));
    anneals_ = std::make_unique<Anneals>(losses.empty() ? 1 : losses[place], kFirstCompoundSweeps);
    keep();
  }

  void next_anneal(Run& run) {
    offer(run);
    run.count("compound_annealing.anneals");
    const Anneals::Start start = anneals_->next(run.random());
    settle_at(start == Anneals::Start::from_the_best ? run.best().bits()
                                                     : run.random().bits(form_.size()),
              run);
  }

  /// Moves there, and descends.
  void settle_at(const Bits& x, Run& run) {
    std::ranges::fill(known_losses_, 0);
    try {
      at_.move_to(x, run);
      for (bool has_moved = true; std::exchange(has_moved, false);) {
        for (Index bit = 0; bit < x.size(); ++bit) {
          if (at_.loss(bit) >= 0) continue;
          run.charge(at_.work_of_flip(bit));
          at_.flip(bit);
          has_moved = true;
        }
      }
    } catch (const Stop&) {
      keep();
      throw;
    }
    keep();
  }

  /// It goes on where a Stop left it.
  void sweep(Run& run) {
    const double temperature = anneals_->temperature();
    while (next_ < form_.size()) {
      const std::span<const float> draws = metropolis_draws(run.random());
      for (std::size_t k = 0; k < draws.size() && next_ < form_.size(); ++k, ++next_) {
        const double limit = temperature * draws[k];
        ++work_;
        if (known_losses_[next_] > limit) {
          known_losses_[next_] *= kTrustInALoss;
          continue;
        }
        run.charge(std::exchange(work_, 0));
        const double loss = force(next_, run.random());
        if (loss <= limit) {
          accept();
        } else {
          at_.undo(flips_);
          known_losses_[next_] = static_cast<float>(loss);
        }
      }
    }
    next_ = 0;
    anneals_->end_sweep();
    run.charge(std::exchange(work_, 0) + 1);
  }

  /// Makes the move, and returns its loss.
  double force(Index forced, Random& random) {
    const double before = at_.cost();
    flips_.clear();
    at_.set_barred(forced, true);
    if (at_.is_dense()) {
      descend_by_scans(forced, random);
    } else {
      descend_by_lists(forced);
    }
    at_.set_barred(forced, false);
    for (const Index bit : flips_) work_ += (at_.is_dense() ? 1 : 2) * at_.work_of_flip(bit);
    return at_.cost() - before;
  }

  void descend_by_scans(Index bit, Random& random) {
    while (true) {
      flips_.push_back(bit);
      const Number least = at_.flip_and_scan(bit).allowed;
      if (least >= 0) return;
      bit = at_.find(least, Among::allowed, random);
    }
  }

  void descend_by_lists(Index bit) {
    gainers_.clear();
    for (std::size_t compared = 0; compared < kMostCompared; compared += gainers_.size()) {
      flips_.push_back(bit);
      at_.flip(bit, [&](Index other) { gainers_.push_back(other); });
      std::erase_if(gainers_,
                    [&](Index other) { return at_.loss(other) >= 0 || at_.is_barred(other); });
      if (gainers_.empty()) return;
      bit = std::ranges::min(gainers_, {}, [&](Index other) { return at_.loss(other); });
    }
    work_ += kMostCompared;
  }

  void accept() {
    if (at_.is_dense()) {
      std::ranges::fill(known_losses_, 0);
    } else {
      for (const Index bit : flips_) {
        known_losses_[bit] = 0;
        for (const Index other : form_.neighbours(bit)) known_losses_[other] = 0;
      }
    }
    keep();
  }

  void keep() {
    at_.mark();
    if (!anneals_ || anneals_->note(at_.cost())) news_ = at_.bits();
  }

  void offer(Run& run) {
    if (const std::optional<Bits> best = std::exchange(news_, {})) run.offer(*best);
  }

  const QuadraticForm& form_;
  Position<Number> at_;
  std::unique_ptr<Anneals> anneals_;
  std::vector<float> known_losses_;
  Index next_ = 0;
  std::uint64_t work_ = 1;
  std::vector<Index> flips_;
  std::vector<Index> gainers_;

  /// The best solution, until it has been offered.
  std::optional<Bits> news_;
};

class CompoundAnnealing final : public Metaheuristic {
 public:
  explicit CompoundAnnealing(const Parameters& p) : walk_(form_for(p)) {}

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    walk_.visit(run, [&](auto& walk) { walk.search(run); });
  }

 private:
  NarrowestWalk<CompoundWalk<std::int32_t>, CompoundWalk<double>> walk_;
};

}  // namespace

void declare_compound_annealing(Registry& registry) {
  registry.add<CompoundAnnealing>("compound_annealing",
                                  "For QUBOs with penalties, recognised or not: anneals with moves "
                                  "that force one bit and then descend.");
}

}  // namespace bitclimb::walks
