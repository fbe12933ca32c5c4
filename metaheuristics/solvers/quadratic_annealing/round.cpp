#include "round.hpp"

#include <algorithm>

#include "effort.hpp"

namespace bitclimb::annealing {
namespace {

/// Improves `base` by annealing its contraction with the parents, and that one's in turn. Returns
/// the gain.
double merge(const QuadraticForm& form, Bits& base, std::span<const Bits> parents,
             Temperatures temperatures, std::size_t sweeps, Run& run) {
  const Contraction contraction(form, base, parents, run);
  const QuadraticForm& smaller = contraction.form();
  const Model model(smaller, run);
  Replicas replicas(model, run);
  replicas.anneal({temperatures, sweeps, effort::kShareForDiverseReplicas, run});
  const std::vector<Bits> solutions = replicas.ranked().solutions;
  const auto best = std::span(solutions).first(effort::kParentsInInnerMerge);

  Crossover crossover(model, run);
  Bits choice(smaller.size());
  double gain = 0;
  for (const Bits& solution : best) gain += crossover.cross(choice, solution);
  if (effort::is_worth_contracting_again(smaller.size(), form.size())) {
    gain += merge(smaller, choice, best, temperatures, sweeps, run);
  }
  contraction.apply(choice, base);
  return gain;
}

}  // namespace

Round::Round(const Model& model, Temperatures temperatures, Run& run)
    : model_(model), temperatures_(temperatures), run_(run), crossover_(model, run) {}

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
  const double share = resample ? effort::kShareForAlikeReplicas : effort::kShareForDiverseReplicas;
  sweeps =
      replicas.anneal({temperatures_, sweeps, share, run_}, resample ? effort::kResamplings : 0);
  const Replicas::Ranked ranked = replicas.ranked();
  offering([&] { champion_ = ranked.solutions.front(); });
  offering([&] {
    const double gain = recombine(ranked.solutions, sweeps);
    worth_of_recombining_ = ranked.lead > 0 ? gain / ranked.lead : 0;
  });
  return sweeps;
}

void Round::reheat(std::size_t sweeps) {
  const double heat = effort::kLeastHeat + effort::kHeatRange * run_.random().uniform();
  Replicas replicas(model_, champion_, run_);
  replicas.anneal({temperatures_.part_way(heat), sweeps, effort::kShareForAlikeReplicas, run_});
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
  const double crossed = cross_with_each(solutions, sweeps);
  return crossed + merge_in_groups(solutions, sweeps);
}

double Round::cross_with_each(std::span<const Bits> solutions, std::size_t sweeps) {
  const std::size_t crossings = std::min(solutions.size(), effort::crossings(sweeps));
  const std::size_t patience = effort::fruitless_bits(champion_.size(), sweeps);
  double total = 0;
  for (std::size_t k = 0, wasted = 0; k < crossings && wasted <= patience; ++k) {
    const double gain = crossover_.cross(champion_, solutions[k]);
    total += gain;
    wasted = gain > 0 ? 0 : wasted + crossover_.last_difference();
  }
  return total;
}

double Round::merge_in_groups(std::span<const Bits> solutions, std::size_t sweeps) {
  constexpr std::size_t kGroup = effort::kParentsInMerge;
  const std::size_t merges = std::min(solutions.size() / kGroup, sweeps / effort::kSweepsForAMerge);
  double total = 0;
  for (std::size_t k = 0, fruitless = 0; k < merges && fruitless < effort::kFruitlessMerges; ++k) {
    const double gain = merge(model_.form(), champion_, solutions.subspan(k * kGroup, kGroup),
                              temperatures_, effort::merge_sweeps(sweeps), run_);
    total += gain;
    fruitless += gain > 0 ? 0 : 1;
  }
  return total;
}

}  // namespace bitclimb::annealing
