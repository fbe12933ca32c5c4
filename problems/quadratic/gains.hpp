#pragma once

#include <array>
#include <bit>
#include <bitclimb/bits.hpp>
#include <optional>
#include <ranges>
#include <span>
#include <type_traits>
#include <vector>

#include "adjacency_bits.hpp"

namespace bitclimb::quadratic {

/// The sum of the bit's weights, each times its other end's factor. Sums are exact, so their order
/// is free, and an addition need not wait for the one before.
template <class Form, class Factor>
[[gnu::always_inline]] inline auto row_times(const Form& form, std::size_t bit,
                                             const Factor* factors) {
  std::array<std::ranges::range_value_t<decltype(Form::weights)>, 4> sums{};
  std::size_t e = form.offsets[bit];
  const std::size_t end = form.offsets[bit + 1];
  for (; e + sums.size() <= end; e += sums.size()) {
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k] += form.weights[e + k] * factors[form.ends[e + k]];
  }
  for (; e < end; ++e) sums[0] += form.weights[e] * factors[form.ends[e]];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// The sum of a cut form at any solution.
template <class Form>
auto sum_at(const Form& form, const Bits& x) {
  using Whole = std::ranges::range_value_t<decltype(Form::weights)>;
  using Mask = std::conditional_t<std::is_same_v<Whole, double>, std::int64_t, Whole>;
  // Each edge that is cut has exactly one end at a one.
  Whole sum = 0;
  if constexpr (std::is_same_v<Whole, double>) {
    // It pays to unpack the bits if rows are this long, and the result stays in the caches.
    constexpr std::size_t kLongRow = 8;
    constexpr std::size_t kMostUnpacked = 1 << 16;
    if (form.ends.size() >= kLongRow * x.size() && x.size() <= kMostUnpacked) {
      std::vector<double> zeros(x.size(), 1);
      for_each_one(x, [&](std::size_t bit) { zeros[bit] = 0; });
      for_each_one(x, [&](std::size_t bit) {
        sum += form.linear[bit] + row_times(form, bit, zeros.data());
      });
      return sum;
    }
  }
  for_each_one(x, [&](std::size_t bit) {
    Whole own = form.linear[bit];
    for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
      const Mask if_zero = static_cast<Mask>(x[form.ends[e]]) - 1;
      own += std::bit_cast<Whole>(std::bit_cast<Mask>(form.weights[e]) & if_zero);
    }
    sum += own;
  });
  return sum;
}

/// The sum of a cut form at one solution, and what each flip would add to it.
/// With s = +1 for a zero and -1 for a one, flipping bit i adds s_i (linear_i + sum of w_ij s_j).
template <class Form>
class Gains {
 public:
  using Whole = std::ranges::range_value_t<decltype(Form::weights)>;

  explicit Gains(const Form& form) : form_(form), few_flips_(AdjacencyBits::most_flips(form)) {}

  Whole sum() const { return sum_; }
  const std::vector<Whole>& deltas() const { return deltas_; }

  void reset(const Bits& x) {
    deltas_.resize(x.size());
    spins_.resize(x.size());
    moved_.resize(x.size());
    for (Index bit = 0; bit < x.size(); ++bit) spins_[bit] = 1 - 2 * static_cast<int>(x[bit]);
    sum_ = 0;
    for (Index bit = 0; bit < x.size(); ++bit) {
      Whole field = 0;
      Whole all = 0;
      for (std::uint32_t e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
        field += form_.weights[e] * spins_[form_.ends[e]];
        all += form_.weights[e];
      }
      deltas_[bit] = spins_[bit] * (form_.linear[bit] + field);
      sum_ += (1 - spins_[bit]) / 2 * (form_.linear[bit] + (all + field) / 2);
    }
  }

  /// There is at least one flip.
  Whole sum_after(std::span<const Index> flips) {
    Whole sum = sum_ + deltas_[flips[0]];
    if (flips.size() == 1) return sum;
    const AdjacencyBits* const adjacency = flips.size() <= few_flips_ ? &made_adjacency() : nullptr;
    moved_[flips[0]] = spins_[flips[0]];
    for (std::size_t k = 1; k < flips.size(); ++k) {
      const Index bit = flips[k];
      Whole change = deltas_[bit];
      if (adjacency == nullptr || adjacency->joins_any(bit, flips.first(k))) {
        // The end of this row will be mispredicted, so the CPU would not fetch the next one early.
        const std::uint32_t ahead = form_.offsets[flips[std::min(k + 1, flips.size() - 1)]];
        __builtin_prefetch(form_.ends.data() + ahead);
        __builtin_prefetch(form_.weights.data() + ahead);
        change -= 2 * spins_[bit] * row_times(form_, bit, moved_.data());
      }
      sum += change;
      moved_[bit] = spins_[bit];
    }
    for (const Index bit : flips) moved_[bit] = 0;
    return sum;
  }

  /// Tells `changed` of each bit and its new delta.
  template <class Changed>
  void flip(Index bit, Changed changed) {
    const Spin change = -2 * spins_[bit];
    for (std::uint32_t e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
      const Index other = form_.ends[e];
      changed(other, deltas_[other] += form_.weights[e] * (change * spins_[other]));
    }
    sum_ += deltas_[bit];
    changed(bit, deltas_[bit] = -deltas_[bit]);
    spins_[bit] = -spins_[bit];
  }

 private:
  using Spin = std::conditional_t<std::is_same_v<Whole, double>, double, std::int64_t>;

  /// Most searches never ask about several flips at once.
  const AdjacencyBits& made_adjacency() {
    return adjacency_ ? *adjacency_ : adjacency_.emplace(form_);
  }

  const Form& form_;
  std::size_t few_flips_;
  std::optional<AdjacencyBits> adjacency_;
  std::vector<Whole> deltas_;
  std::vector<Spin> spins_;
  /// During sum_after(), the spins of the bits flipped so far; otherwise zeros.
  std::vector<Spin> moved_;
  Whole sum_ = 0;
};

}  // namespace bitclimb::quadratic
