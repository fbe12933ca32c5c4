#include "model.hpp"

#include <algorithm>
#include <bitclimb/memory.hpp>
#include <cmath>
#include <numeric>

namespace bitclimb::annealing {
namespace {

constexpr std::size_t kStretch = 8192;
constexpr std::size_t kEdgesInBlock = 1 << 16;
constexpr std::size_t kDegreeClasses = 64;
constexpr std::size_t kColours = 8;

Doubled doubled(std::int64_t number) { return static_cast<std::uint16_t>(number) * 0x10001U; }

std::size_t pairs_of(const QuadraticForm& form, Index bit) { return (form.degree(bit) + 1) / 2; }

/// By degree, so that the length of the kernel's inner loop is predicted; then by colour, so that
/// a row seldom waits for the one before it. Bits are sorted only within stretches that fit in a
/// cache, which keeps whatever locality their given order has.
std::vector<Index> sweep_order(const QuadraticForm& form, Run& run) {
  std::vector<std::uint16_t> classes(form.size());
  std::vector<Index> order(form.size());
  for (Index first = 0; first < form.size(); first += kStretch) {
    run.stop_if_due();
    const std::size_t end = std::min(first + kStretch, form.size());
    std::array<Index, kDegreeClasses * kColours + 1> starts{first};
    for (Index bit = first; bit < end; ++bit) {
      unsigned used = 0;
      if (form.degree(bit) <= 2 * kColours) {
        for (const Index other : form.neighbours(bit)) {
          used |= static_cast<unsigned>(other < bit) << (classes[other] % kColours);
        }
      }
      const std::size_t degree_class = std::min(pairs_of(form, bit), kDegreeClasses - 1);
      classes[bit] = degree_class * kColours + std::countr_one(used) % kColours;
      ++starts[classes[bit] + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (Index bit = first; bit < end; ++bit) order[starts[classes[bit]]++] = bit;
  }
  return order;
}

/// Whether nine in ten edges stay within their stretch, judged from a sample.
bool is_local(const QuadraticForm& form) {
  std::size_t all = 0;
  std::size_t leaving = 0;
  for (Index bit = 0; bit < form.size(); bit += 37) {
    all += form.degree(bit);
    for (const Index other : form.neighbours(bit))
      leaving += other / kStretch != bit / kStretch ? 1 : 0;
  }
  return 10 * leaving <= all;
}

}  // namespace

Model::Model(const QuadraticForm& form, Run& run) : form_(form), is_cut_(form.is_cut()) {
  reserve_large(rows_, form.size());
  reserve_large(edges_, form.ends.size() + form.size());
  const double mean_degree =
      std::max(1.0, static_cast<double>(form.ends.size()) / static_cast<double>(form.size()));
  for (const Index bit : sweep_order(form, run)) {
    if (rows_.size() % kStretch == 0 ||
        edges_.size() - blocks_.back().first_edge + blocks_.back().rows > kEdgesInBlock) {
      run.stop_if_due();
      blocks_.push_back({rows_.size(), edges_.size(), 0});
    }
    // Hubs do best a little hotter still.
    add_row(bit, std::sqrt(std::sqrt(static_cast<double>(form.degree(bit)) / mean_degree)));
    ++blocks_.back().rows;
  }
  constexpr std::size_t kEdgesInCache = 1 << 17;
  if (edges_.size() > kEdgesInCache && blocks_.size() <= form.size() / kStretch + 1 &&
      is_local(form)) {
    visits_ = 4;
  }
}

void Model::add_row(Index bit, double heat) {
  const std::span<const double> weights = form_.weights_at(bit);
  double squares = 0;
  double sizes = 0;
  for (const double weight : weights) {
    squares += weight * weight;
    sizes += std::abs(weight);
  }
  // A linear term that outweighs all the edges decides the bit, however much larger it is.
  const double decisive = sizes > 0 ? 2 * sizes : 1;
  const double linear = std::clamp(form_.linear[bit], -decisive, decisive);
  constexpr double kRoom = 32'000;
  const double scale = even_scale(sizes > 0 ? std::min(kTypicalGain / (heat * std::sqrt(squares)),
                                                       kRoom / (sizes + std::abs(linear)))
                                            : kRoom);

  // The running sum is rounded, not each weight, so that tiny weights still count on the whole.
  double exact = 0;
  std::int64_t total = 0;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    exact += weights[k] * scale;
    const auto weight = static_cast<std::int64_t>(exact + std::copysign(0.5, exact)) - total;
    total += weight;
    edges_.push_back({form_.ends[form_.offsets[bit] + k], doubled(2 * weight)});
  }
  if (weights.size() % 2 == 1) edges_.push_back({edges_.back().end, 0});
  rows_.push_back({bit, doubled(-total - std::llround(linear * scale)),
                   static_cast<std::uint32_t>(pairs_of(form_, bit))});
}

}  // namespace bitclimb::annealing
