#include "packing.hpp"

#include <cmath>

namespace bitclimb::model {
namespace {

/// A Packing stores every weight, so one of over 32 MB is made only if a fair share of them are not
/// 0.
constexpr std::size_t kFewWeights = 1 << 22;
constexpr std::size_t kMostWeightsForAnEntry = 16;

std::optional<Packing> packing_of(const Constraints& constraints, const Costs& costs) {
  const std::size_t size = constraints.bits();
  if (!costs.is_linear() || constraints.products.size() > 0 || std::ranges::max(costs.linear) > 0)
    return std::nullopt;
  std::vector<Index> rows;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    if (constraints.has_limit(row)) rows.push_back(row);
  }
  if (rows.size() * size > kFewWeights + kMostWeightsForAnEntry * constraints.rows.entries())
    return std::nullopt;

  Packing packing;
  for (const double cost : costs.linear) packing.profits.push_back(0 - cost);
  packing.weights.resize(rows.size() * size);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    // A limit from below on negative numbers is a capacity too.
    const bool is_upper = constraints.lower[rows[k]] == -Constraints::kNoLimit;
    const std::int64_t capacity =
        is_upper ? constraints.upper[rows[k]] : -constraints.lower[rows[k]];
    if (!constraints.is_hard(rows[k]) || capacity < 0 ||
        (!is_upper && constraints.upper[rows[k]] != Constraints::kNoLimit))
      return std::nullopt;
    double total = 0;
    for (const std::int64_t coefficient : constraints.rows[rows[k]].values) {
      if ((coefficient > 0) != is_upper) return std::nullopt;
      total += static_cast<double>(std::min(std::abs(coefficient), capacity + 1));
    }
    // The weights must add up exactly in a double, so large ones are rounded up. Only those can
    // have lost digits already.
    const int shift = std::max(std::ilogb(total) - 52, 0);
    const std::int64_t doubt = shift > 0 && constraints.are_rounded ? 1 : 0;
    packing.capacities.push_back(static_cast<double>(capacity >> shift));
    for (const auto [item, coefficient] : constraints.rows[rows[k]]) {
      const std::int64_t weight = std::min(std::abs(coefficient), capacity + 1);
      packing.weights[item * rows.size() + k] =
          static_cast<double>(((weight - 1) >> shift) + 1 + doubt);
    }
  }
  return packing;
}

}  // namespace

const Packing* PackingView::get() const {
  std::call_once(once_, [&] { packing_ = packing_of(constraints_, costs_); });
  return packing_ ? &*packing_ : nullptr;
}

}  // namespace bitclimb::model
