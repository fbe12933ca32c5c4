// A QUBO's penalties are made to be safe, which is far too heavy to anneal through. This anneals
// with its own, which follow how often each row is broken, and keeps what is best by the QUBO's.

#include <bitclimb/anneals.hpp>
#include <bitclimb/plugin.hpp>
#include <cmath>

#include "eased_state.hpp"

namespace bitclimb::easing {
namespace {

constexpr double kFirstEasedSweeps = 12;
/// The share of the time for which a row is broken on one side, as an anneal starts.
constexpr double kFirstBrokenShare = 0.5;
/// As it ends, that many rows are broken on average, so that all often hold together.
constexpr double kLastBrokenRows = 0.5;
/// A fine rises by this over the root of the anneal's length: quickly enough to follow the cooling,
/// and otherwise as calmly as it can.
constexpr double kAdaptation = 1;
/// In temperatures. A lighter fine would take too long to grow back.
constexpr double kLeastFine = 0.3;

/// How much the objective's slopes differ among the bits, which is too hot by far.
double first_temperature(const Layout& layout) {
  const Costs& costs = layout.costs;
  double sum = 0;
  double squares = 0;
  double pairs = 0;
  for (const double cost : costs.linear) {
    sum += cost;
    squares += cost * cost;
  }
  for (const double cost : costs.pairs.values) pairs += cost * cost;
  const auto size = static_cast<double>(std::max<std::size_t>(costs.linear.size(), 1));
  const double ones = (static_cast<double>(layout.groups()) +
                       (size - static_cast<double>(layout.first_free())) / 4) /
                      size;
  if (const double spread = squares - sum * sum / size / 2 + ones * pairs; spread > 0) {
    return std::sqrt(spread / size) / 4;
  }
  double lightest = HUGE_VAL;
  for (const Layout::Row& row : layout.rows) lightest = std::min(lightest, row.weight * row.step);
  return layout.rows.empty() ? 1 : lightest;
}

class EasedWalk {
 public:
  EasedWalk(const Penalties& penalties, Run& run)
      : penalties_(penalties),
        layout_(penalties),
        anneals_(first_temperature(layout_), kFirstEasedSweeps),
        state_(layout_, first_temperature(layout_)),
        chosen_(layout_.groups()) {
    move_to(run.best().bits());
  }

  [[noreturn]] void search(Run& run) {
    try {
      while (true) {
        if (anneals_.is_over()) next_anneal(run);
        sweep(run);
        end_sweep();
      }
    } catch (const Stop&) {
      offer(run);
      throw;
    }
  }

 private:
  void move_to(const Bits& x) {
    state_.move_to(layout_.options_of(penalties_.own_bits(x)));
    for (std::size_t group = 0; group < chosen_.size(); ++group) {
      for (chosen_[group] = layout_.group_starts[group]; !state_.options()[chosen_[group]];)
        ++chosen_[group];
    }
  }

  void next_anneal(Run& run) {
    offer(run);
    run.count("penalty_annealing.anneals");
    state_.set_strict(false);
    const Anneals::Start start = anneals_.next(run.random());
    move_to(start == Anneals::Start::from_the_best ? run.best().bits()
                                                   : run.random().bits(run.size()));
  }

  /// It goes on where a Stop left it.
  void sweep(Run& run) {
    const double temperature = anneals_.temperature();
    const std::vector<Index>& starts = layout_.group_starts;
    const auto size = static_cast<Index>(state_.options().size());
    while (next_group_ < chosen_.size()) {
      run.charge(std::exchange(work_, 1));
      const std::span<const float> draws = heat_bath_draws(run.random());
      const Index first = starts[next_group_];
      for (; next_group_ < chosen_.size() && starts[next_group_] - first < draws.size();
           ++next_group_) {
        choose(next_group_, temperature, draws, starts[next_group_] - first);
      }
    }
    for (next_free_ = std::max(next_free_, layout_.first_free()); next_free_ < size;) {
      run.charge(std::exchange(work_, 1));
      const std::span<const float> draws = metropolis_draws(run.random());
      const Index count = std::min<Index>(size - next_free_, kThermalDraws);
      for (Index k = 0; k < count; ++k) {
        if (state_.loss(next_free_ + k) >= temperature * draws[k]) continue;
        flip(next_free_ + k);
        keep();
      }
      next_free_ += count;
    }
    run.charge(std::exchange(work_, 1) + (size + layout_.columns.entries()) / 2 +
               layout_.rows.size());
    next_group_ = next_free_ = 0;
  }

  /// Draws one option of a group, by the rule of the heat bath.
  void choose(std::size_t group, double temperature, std::span<const float> draws,
              std::size_t draw) {
    const Index before = chosen_[group];
    state_.shift_rows(before, -1);
    Index after = before;
    double least = HUGE_VAL;
    for (Index option = layout_.group_starts[group]; option < layout_.group_starts[group + 1];
         ++option) {
      const double cost =
          state_.cost_of_choosing(option) - temperature * draws[draw++ % kThermalDraws];
      after += (option - after) & -static_cast<Index>(cost < least);  // No branch to mispredict.
      least = std::min(least, cost);
    }
    state_.shift_rows(before, 1);
    if (after == before) return;
    flip(before);
    flip(chosen_[group] = after);
    keep();
  }

  void flip(Index option) {
    state_.flip(option);
    work_ += 2 + layout_.columns[option].size() + layout_.costs.pairs_at(option).size() / 8;
  }

  void end_sweep() {
    keep();
    const double temperature = anneals_.temperature();
    anneals_.end_sweep();
    if (anneals_.temperature() == 0) return state_.set_strict(true);
    if (layout_.rows.empty()) return;
    if (const double progress = anneals_.progress();
        std::abs(progress - shared_at_) > kProgressStep) {
      const double last = kLastBrokenRows / static_cast<double>(layout_.rows.size());
      share_ = kFirstBrokenShare * portable_exp(progress * portable_log(last / kFirstBrokenShare));
      shared_at_ = progress;
    }
    const double rise = std::min(kAdaptation / std::sqrt(anneals_.length()), 0.5);
    state_.adapt(1 + rise, 1 - rise * share_ / (1 - share_), kLeastFine * temperature);
  }

  void keep() {
    if (anneals_.note(state_.cost())) news_ = state_.options();
  }

  void offer(Run& run) {
    if (const std::optional<Bits> best = std::exchange(news_, {})) {
      run.offer(penalties_.form_bits(layout_.own_bits(*best)));
    }
  }

  static constexpr double kProgressStep = 1.0 / 64;

  const Penalties& penalties_;
  Layout layout_;
  Anneals anneals_;
  EasedState state_;
  std::vector<Index> chosen_;
  std::size_t next_group_ = 0;
  Index next_free_ = 0;
  std::uint64_t work_ = 1;
  /// Of the time for which a row should be broken, and the progress that this is for.
  double share_ = 0;
  double shared_at_ = -1;

  /// The best solution, until it has been offered.
  std::optional<Bits> news_;
};

class PenaltyAnnealing final : public Metaheuristic {
 public:
  explicit PenaltyAnnealing(const Parameters& p) : penalties_(p.problem().view<Penalties>()) {
    if (penalties_ == nullptr) p.reject("", "it needs a QUBO whose penalties are recognised");
  }

  void search(Run& run) override {
    if (!run.has_best()) run.look_at(run.random().bits(run.size()));
    if (!walk_) walk_ = std::make_unique<EasedWalk>(*penalties_, run);
    walk_->search(run);
  }

 private:
  const Penalties* penalties_;
  std::unique_ptr<EasedWalk> walk_;
};

}  // namespace
}  // namespace bitclimb::easing

BITCLIMB_PLUGIN(registry) {
  registry.add<bitclimb::easing::PenaltyAnnealing>(
      "penalty_annealing",
      "For a QUBO whose penalties are recognised: anneals with far lighter ones, which adapt.");
}
