#include "chain.hpp"

#include <algorithm>
#include <bitclimb/memory.hpp>
#include <cmath>

#include "recombination.hpp"

namespace bitclimb::annealing {
namespace {

constexpr double kLargestLoss = 0x1p30;

}  // namespace

Couplings::Couplings(const QuadraticForm& form, const Poll& poll)
    : form_(form), scales_(form.size()), losses_at_zero_(form.size() + kPadding) {
  const std::size_t size = form.size();
  for (Index bit = 0; bit < size; ++bit) {
    poll();
    double squares = 0;
    for (const double weight : form.weights_at(bit)) squares += weight * weight;
    scales_[bit] =
        even_scale(kTypicalGain * kChainUnit / (squares > 0 ? std::sqrt(squares) : 1e-9));
    losses_at_zero_[bit] = static_cast<std::int32_t>(
        std::clamp(-form.linear[bit] * scales_[bit], -kLargestLoss, kLargestLoss));
  }
  // A whole row takes as long as a list of a sixth of its entries.
  if (6 * form.ends.size() > size * size) row_length_ = (size / kPadding + 1) * kPadding;
  reserve_large(weights_, row_length_ > 0 ? size * row_length_ : form.ends.size());
  for (Index bit = 0; bit < size; ++bit) {
    poll();
    weights_.resize(row_length_ > 0 ? (bit + 1) * row_length_ : form.offsets[bit + 1]);
    for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
      const Index other = form.ends[e];
      const double exact = form.weights[e] * scales_[other];
      const auto weight = static_cast<std::int32_t>(exact + std::copysign(0.5, exact));
      weights_[row_length_ > 0 ? bit * row_length_ + other : e] =
          static_cast<std::int16_t>(2 * weight);
      losses_at_zero_[other] -= weight;
    }
  }
}

void Couplings::spread(Index bit, int sign, std::int32_t* losses) const {
  if (row_length_ > 0) return add_row(&weights_[bit * row_length_], row_length_, sign, losses);
  const Index* const ends = form_.ends.data();
  const std::int16_t* const weights = weights_.data();
#pragma GCC unroll 4
  for (std::size_t e = form_.offsets[bit], last = form_.offsets[bit + 1]; e < last; ++e) {
    losses[ends[e]] += sign * weights[e];
  }
}

bool Couplings::agree(const Bits& x, std::span<const std::int32_t> losses) const {
  for (Index bit = 0; bit < x.size(); ++bit) {
    if (std::abs(form_.linear[bit] * scales_[bit]) >= kLargestLoss) continue;
    const double exact = (x[bit] ? 1 : -1) * gain_of_flip(form_, x, bit) * scales_[bit];
    if (std::abs(losses[bit] - exact) > static_cast<double>(form_.degree(bit) + 1)) return false;
  }
  return true;
}

Chain::Chain(const Couplings& couplings, const Bits& start, Run& run)
    : couplings_(couplings),
      run_(run),
      bits_(run.size()),
      losses_(couplings.losses_at_zero()),
      masks_(losses_.size()) {
  move_to(start);
}

void Chain::flip(Index bit) {
  bits_.flip(bit);
  masks_[bit] = ~masks_[bit];
  couplings_.spread(bit, bits_[bit] ? 1 : -1, losses_.data());
  BITCLIMB_ASSERT(!audit_.is_due() || couplings_.agree(bits_, losses_));
}

void Chain::polish() {
  const QuadraticForm& form = couplings_.form();
  for (bool improved = true; improved;) {
    improved = false;
    for (Index bit = 0; bit < bits_.size(); ++bit) {
      // Each term of a loss was rounded by less than 1.
      const std::int32_t loss = bits_[bit] ? -losses_[bit] : losses_[bit];
      if (std::cmp_greater(loss, form.degree(bit))) continue;
      run_.charge(1);
      if (gain_of_flip(form, bits_, bit) <= 0) continue;
      flip(bit);
      improved = true;
    }
  }
}

void Chain::move_to(const Bits& x) {
  std::vector<Index> differences;
  find_differences(bits_, x, differences);
  for (const Index bit : differences) {
    run_.stop_if_due();
    flip(bit);
  }
}

void Chain::anneal(Cooling cooling) {
  constexpr std::size_t kBlock = 512;
  while (cooling.next()) {
    const std::int16_t factor = factor_for_thresholds(cooling.temperature());
    for (std::size_t first = 0; first < bits_.size(); first += kBlock) {
      const std::size_t count = std::min(kBlock, bits_.size() - first);
      run_.charge(count);
      const std::int16_t* const draws = &exponential_draws()[run_.random().below(kPlaces - kBlock)];
      const auto find = [&](std::size_t from) {
        return next_flip(&losses_[first], &masks_[first], draws, factor, from, count);
      };
      for (std::size_t k = find(0); k < count; k = find(k + 1)) flip(static_cast<Index>(first + k));
    }
  }
}

}  // namespace bitclimb::annealing
