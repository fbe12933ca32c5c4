#include "replicas.hpp"

#include <algorithm>
#include <bitclimb/memory.hpp>
#include <numeric>

namespace bitclimb::annealing {
namespace {

/// Of a square of 64 by 64 bits, by swapping ever smaller corners.
void transpose(std::array<Word, 64>& square) {
  Word mask = 0xffffffff;
  for (unsigned width = 32; width > 0; width /= 2, mask ^= mask << width) {
    for (unsigned first = 0; first < 64; first += 2 * width) {
      for (unsigned k = first; k < first + width; ++k) {
        const Word swapped = ((square[k] >> width) ^ square[k + width]) & mask;
        square[k] ^= swapped << width;
        square[k + width] ^= swapped;
      }
    }
  }
}

}  // namespace

Replicas::Replicas(const Model& model, Run& run) : model_(model), run_(run) {
  reserve_large(words_, model.form().size());
  while (words_.size() < model.form().size()) words_.push_back(run.random().next());
}

Replicas::Replicas(const Model& model, const Bits& start, Run& run) : model_(model), run_(run) {
  reserve_large(words_, start.size());
  while (words_.size() < start.size()) words_.push_back(-static_cast<Word>(start[words_.size()]));
}

std::size_t Replicas::anneal(Cooling cooling, std::size_t resamplings) {
  constexpr std::size_t kSweepsBetweenResamplings = 6;
  const double step = 1 / static_cast<double>(resamplings + 1);
  double due = step;
  std::size_t owed = 0;
  for (std::size_t sweeps_since = 0; cooling.next(); ++sweeps_since) {
    if (sweeps_since >= kSweepsBetweenResamplings && cooling.progress() >= due &&
        cooling.progress() < 1) {
      resample();
      due = cooling.progress() + step;
      sweeps_since = 0;
    }
    if (++owed == model_.visits()) sweep_blocks(cooling.thresholds(), std::exchange(owed, 0));
  }
  sweep_blocks(cooling.thresholds(), owed);
  return cooling.sweeps_done();
}

void Replicas::sweep_blocks(const Thresholds& thresholds, std::size_t times) {
  for (const Model::Block& block : model_.blocks()) {
    for (std::size_t visit = 0; visit < times; ++visit) {
      run_.charge(kReplicas * block.rows);
      sweep(model_.rows(block), model_.edges(block), thresholds, run_.random().next(),
            words_.data());
    }
  }
}

std::array<unsigned, kReplicas> Replicas::rank() {
  constexpr std::size_t kBitsAtOnce = 256;
  run_.charge(kReplicas);
  values_.fill(0);
  for (std::size_t first = 0; first < words_.size(); first += kBitsAtOnce) {
    run_.stop_if_due();
    add_values(model_.form(), first, std::min(first + kBitsAtOnce, words_.size()), words_.data(),
               values_);
  }
  std::array<unsigned, kReplicas> order{};
  std::iota(order.begin(), order.end(), 0U);
  std::sort(order.begin(), order.end(), [&](unsigned a, unsigned b) {
    return values_[a] != values_[b] ? values_[a] > values_[b] : a < b;
  });
  return order;
}

void Replicas::resample() {
  constexpr std::size_t kWordsInCache = 2048;
  const std::array<unsigned, kReplicas> order = rank();
  for (std::size_t first = 0; first < words_.size(); first += kWordsInCache) {
    const auto some =
        std::span(words_).subspan(first, std::min(kWordsInCache, words_.size() - first));
    for (std::size_t k = 0; k < kReplicas / 4; ++k) {
      copy_replica(some, order[k], order[kReplicas - 1 - k]);
    }
  }
}

Replicas::Ranked Replicas::ranked() {
  const std::array<unsigned, kReplicas> order = rank();
  Ranked result{std::vector<Bits>(kReplicas, Bits(words_.size())),
                values_[order.front()] - values_[order[kReplicas / 2]]};
  for (std::size_t first = 0; first < words_.size(); first += 64) {
    std::array<Word, 64> square{};
    std::copy_n(&words_[first], std::min<std::size_t>(64, words_.size() - first), square.begin());
    transpose(square);
    for (std::size_t k = 0; k < kReplicas; ++k) {
      result.solutions[k].words()[first / 64] = square[order[k]];
    }
  }
  return result;
}

}  // namespace bitclimb::annealing
