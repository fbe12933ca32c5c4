#include "round.hpp"

#include <algorithm>

namespace bitclimb::annealing {
namespace {

constexpr std::size_t kParentsInMerge = 12;
constexpr std::size_t kResamplings = 40;

/// Improves `base` by annealing its contraction with the parents, and that one's in turn. Returns
/// the gain.
double merge(const QuadraticForm& form, Bits& base, std::span<const Bits> parents,
             Temperatures temperatures, std::size_t sweeps, Run& run) {
  const Contraction contraction(form, base, parents, run);
  const QuadraticForm& smaller = contraction.form();
  const Model model(smaller, run);
  Replicas replicas(model, run);
  replicas.anneal({temperatures, sweeps, 0.5, run});
  const std::vector<Bits> solutions = replicas.ranked().solutions;
  const auto best = std::span(solutions).first(8);

  Crossover crossover(smaller, run);
  Bits choice(smaller.size());
  double gain = 0;
  for (const Bits& solution : best) gain += crossover.cross(choice, solution);
  if (smaller.size() > 32 && 5 * smaller.size() < 3 * form.size()) {
    gain += merge(smaller, choice, best, temperatures, sweeps, run);
  }
  contraction.apply(choice, base);
  return gain;
}

}  // namespace

Round::Round(const Model& model, Temperatures temperatures, Run& run)
    : model_(model), temperatures_(temperatures), run_(run), crossover_(model.form(), run) {}

template <class Step>
void Round::offering(Step step) {
  const auto offer = [&] {
    if (champion_ != offered_) score_ = run_.offer(offered_ = champion_);
  };
  try {
    step();
  } catch (const Stop&) {
    offer();
    throw;
  }
  offer();
}

std::size_t Round::anneal(std::size_t sweeps, bool resample) {
  Replicas replicas(model_, run_);
  // Diverse replicas have more to recombine, so more of the budget is left for that.
  sweeps = resample ? replicas.anneal({temperatures_, sweeps, 0.7, run_}, kResamplings)
                    : replicas.anneal({temperatures_, sweeps, 0.5, run_});
  const Replicas::Ranked ranked = replicas.ranked();
  offering([&] { champion_ = ranked.solutions.front(); });
  offering([&] {
    const double gain = recombine(ranked.solutions, sweeps);
    worth_of_recombining_ = ranked.lead > 0 ? gain / ranked.lead : 0;
  });
  return sweeps;
}

void Round::reheat(std::size_t sweeps) {
  const double heat = 0.45 + 0.5 * run_.random().uniform();
  Replicas replicas(model_, champion_, run_);
  replicas.anneal({temperatures_.part_way(heat), sweeps, 0.7, run_});
  const Replicas::Ranked ranked = replicas.ranked();
  offering([&] { recombine(ranked.solutions, sweeps); });
}

void Round::merge_with(std::span<const Bits> parents, std::size_t sweeps) {
  offering([&] {
    for (const Bits& parent : parents) crossover_.cross(champion_, parent);
    merge(model_.form(), champion_, parents, temperatures_, sweeps, run_);
  });
}

Score Round::finish() {
  offering([&] { descend(model_.form(), champion_, run_); });
  return score_;
}

double Round::recombine(std::span<const Bits> solutions, std::size_t sweeps) {
  // Where parents differ in one large piece, crossing them costs several sweeps and gives nothing.
  const std::size_t patience = champion_.size() * (50 + sweeps) / 100;
  double total = 0;
  std::size_t wasted = 0;
  for (std::size_t k = 0; k < std::min(solutions.size(), 4 + sweeps / 4) && wasted <= patience;
       ++k) {
    const double gain = crossover_.cross(champion_, solutions[k]);
    total += gain;
    wasted = gain > 0 ? 0 : wasted + crossover_.last_difference();
  }
  // A merge costs as much as some fifty sweeps, and they go on while they pay.
  const std::size_t merges = std::min(solutions.size() / kParentsInMerge, sweeps / 50);
  for (std::size_t k = 0, fruitless = 0; k < merges && fruitless < 2; ++k) {
    const double gain =
        merge(model_.form(), champion_, solutions.subspan(k * kParentsInMerge, kParentsInMerge),
              temperatures_, 20 + sweeps / 12, run_);
    total += gain;
    fruitless += gain > 0 ? 0 : 1;
  }
  return total;
}

}  // namespace bitclimb::annealing
