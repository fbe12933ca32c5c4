#include "replicas.hpp"

#include <algorithm>
#include <bitclimb/memory.hpp>
#include <cmath>
#include <numeric>

#include "effort.hpp"
#include "recombination.hpp"

namespace bitclimb::annealing {
namespace {

constexpr std::size_t kBitsInSquare = 64;
constexpr std::size_t kWordsInLine = 8;

/// Systematic resampling: each is drawn as often as its weight says, rounded up or down. One
/// standard deviation in value makes that e^pressure times as much.
std::vector<Index> draw_parents(std::span<const double> values, double pressure, Random& random) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double scale = squares > 0 ? pressure / std::sqrt(squares / count) : 0;
  std::vector<double> sums;
  double sum = 0;
  for (const double value : values) sums.push_back(sum += portable_exp(scale * (value - mean)));

  std::vector<Index> parents;
  const double offset = random.uniform();
  for (Index parent = 0; parents.size() < values.size();) {
    const double point = (static_cast<double>(parents.size()) + offset) * sum / count;
    while (parent + 1 < values.size() && sums[parent] <= point) ++parent;
    parents.push_back(parent);
  }
  return parents;
}

}  // namespace

Replicas::Words::Words(const Model& model) {
  const std::size_t squares = model.form().size() / kBitsInSquare + 1;
  const std::size_t size = squares * model.replicas() + kWordsInLine;
  reserve_large(storage_, size);
  storage_.resize(size);
  const std::size_t past =
      reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(Word) % kWordsInLine;
  all_ = std::span(storage_).subspan(kWordsInLine - past, storage_.size() - kWordsInLine);
}

Replicas::Replicas(const Model& model, Run& run)
    : model_(model),
      run_(run),
      sweeper_(model.make_sweeper(run)),
      words_(model),
      values_(model.replicas()) {
  for (Word& word : words_.all().first(model.form().size() * model.width())) {
    word = run.random().next();
  }
}

Replicas::Replicas(const Model& model, const Bits& one, const Bits& other, Run& run)
    : Replicas(model, run) {
  const std::span<Word> words = words_.all();
  for (std::size_t bit = 0; bit < one.size(); ++bit) {
    for (Word& word : words.subspan(bit * model.width(), model.width())) {
      word = (word & -static_cast<Word>(one[bit])) | (~word & -static_cast<Word>(other[bit]));
    }
  }
}

std::size_t Replicas::anneal(Cooling cooling, Resampling resampling, double pressure) {
  Word* const words = words_.all().data();
  double resampled_at = 0;
  std::size_t owed = 0;
  for (std::size_t sweeps_since = 0; cooling.next(); ++sweeps_since) {
    const double steps = (cooling.progress() - resampled_at) * effort::kResamplings;
    if (resampling != Resampling::none && steps >= 1 && cooling.progress() < 1 &&
        sweeps_since >= effort::kSweepsBetweenResamplings) {
      forecast_values(effort::forecast_sweeps(std::exchange(sweeps_since, 0)));
      const bool is_apart =
          resampling == Resampling::on_islands && cooling.progress() < effort::kShareOnIslands;
      resample(pressure * effort::pressure(model_.replicas()) * std::min(steps, 2.0),
               is_apart ? effort::kReplicasOnAnIsland : model_.replicas());
      resampled_at = cooling.progress();
    }
    if (++owed < model_.visits()) continue;
    sweeper_->sweep(words, cooling.temperature(), std::exchange(owed, 0));
  }
  sweeper_->sweep(words, 0, owed);
  return cooling.sweeps_done();
}

double Replicas::quench_for_stiffness() {
  // Enough to tell it within some percent.
  constexpr std::size_t kSweeps = 2;
  constexpr std::size_t kSample = 1000;
  sweeper_->sweep(words_.all().data(), 0, kSweeps);
  const QuadraticForm& form = model_.form();
  const Bits x = any();
  double losses = 0;
  double typical = 0;
  for (Index bit = 0; bit < x.size(); bit += 1 + x.size() / kSample) {
    const std::span<const double> weights = form.weights_at(bit);
    losses -= gain_of_flip(form, x, bit);
    typical += std::sqrt(std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0));
  }
  return typical > 0 ? losses / typical : 1;
}

void Replicas::find_values(std::span<const Word> words) {
  run_.charge(values_.size());
  sweeper_->find_values(words.data(), values_);
}

void Replicas::forecast_values(std::size_t sweeps) {
  if (sweeps == 0) return find_values(words_.all());
  const std::span<Word> copy = (spare_ ? *spare_ : spare_.emplace(model_)).all();
  std::ranges::copy(words_.all(), copy.begin());
  sweeper_->sweep(copy.data(), 0, sweeps);
  find_values(copy);
}

void Replicas::resample(double pressure, std::size_t group) {
  std::vector<std::size_t> parents;
  for (std::size_t first = 0; first < values_.size(); first += group) {
    const std::span<const double> values = std::span(values_).subspan(first, group);
    for (const Index parent : draw_parents(values, pressure, run_.random())) {
      parents.push_back(first + parent);
    }
  }
  const std::span<Word> words = words_.all();
  std::vector<Word> old(parents.size());
  for (std::size_t first = 0; first < words.size(); first += old.size()) {
    const std::span<Word> square = words.subspan(first, old.size());
    std::ranges::copy(square, old.begin());
    transpose(old);
    for (std::size_t k = 0; k < parents.size(); ++k) square[k] = old[parents[k]];
    transpose(square);
  }
}

Bits Replicas::any() const {
  Bits bits(model_.form().size());
  for (std::size_t bit = 0; bit < bits.size(); ++bit)
    bits.set(bit, words_.all()[bit * model_.width()] % 2 == 1);
  return bits;
}

std::vector<Bits> Replicas::best(std::size_t count) {
  const std::span<const Word> words = words_.all();
  find_values(words);
  std::vector<Index> order(values_.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, [&](Index a, Index b) {
    return values_[a] != values_[b] ? values_[a] > values_[b] : a < b;
  });
  std::vector<Bits> solutions(count, Bits(model_.form().size()));
  std::vector<Word> square(order.size());
  for (std::size_t w = 0; w < solutions.front().words().size(); ++w) {
    std::ranges::copy(words.subspan(w * square.size(), square.size()), square.begin());
    transpose(square);
    for (std::size_t k = 0; k < solutions.size(); ++k) {
      solutions[k].words()[w] = square[order[k]];
    }
  }
  return solutions;
}

}  // namespace bitclimb::annealing
