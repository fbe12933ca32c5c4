// The quick look that spares most problems a search for penalties.

#include <algorithm>
#include <bitclimb/toolkit/penalty_recognition.hpp>
#include <cmath>

#include "toolkit/penalties/steps.hpp"

namespace bitclimb {
namespace {

constexpr std::size_t kScreenedBits = 32;
/// A copy of more entries would take a gigabyte.
constexpr std::size_t kMostEntries = std::size_t{1} << 26;
/// A bit seems to be in a row when an edge has this share of its weight in triangles.
constexpr double kShareInARow = 0.2;
/// Without a hub, a cut's rows must want half of their sum. In practice that is one row over all.
constexpr double kShareInABalance = 0.9;

using Line = std::vector<std::pair<Index, double>>;

Line line_of(const QuadraticForm& form, Index bit, std::optional<Index> hub) {
  Line line;
  for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
    if (form.ends[e] != hub) line.emplace_back(form.ends[e], form.weights[e]);
  }
  if (!std::ranges::is_sorted(line)) std::ranges::sort(line);
  return line;
}

/// The share of the squared weights at a bit that one of its edges joins in triangles of the sign
/// that all triangles in a square have, less those of the other sign.
double share_in_triangles(const Line& ours, Line::value_type base, const Line& theirs) {
  double joined = 0;
  double all = 0;
  auto at = theirs.begin();
  for (const auto& edge : ours) {
    if (edge == base) continue;
    const double square = edge.second * edge.second;
    all += square;
    while (at != theirs.end() && at->first < edge.first) ++at;
    if (at == theirs.end() || at->first != edge.first || at->second == 0) continue;
    joined += base.second * edge.second * at->second > 0 ? square : -square;
  }
  return all > 0 ? joined / all : 0;
}

/// At an edge that is drawn by its squared weight, so most likely in the bit's heaviest row.
double share_in_triangles(const QuadraticForm& form, Index bit, std::optional<Index> hub,
                          Random& random) {
  const Line ours = line_of(form, bit, hub);
  if (ours.size() < 2) return 0;
  double left = 0;
  for (const auto& edge : ours) left += edge.second * edge.second;
  left *= random.uniform();
  for (const auto& edge : ours) {
    left -= edge.second * edge.second;
    if (left < 0) return share_in_triangles(ours, edge, line_of(form, edge.first, hub));
  }
  return 0;
}

/// Whether a bit's field nearly cancels all its edges, so that one neighbour alone can turn it.
bool seems_in_conflicts(const QuadraticForm& form, Index bit, std::optional<Index> hub) {
  double field = form.linear[bit];
  double sizes = 0;
  double largest = 0;
  for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
    if (form.ends[e] == hub) {
      field += form.weights[e];
    } else {
      sizes += std::abs(form.weights[e]);
      largest = std::max(largest, std::abs(form.weights[e]));
    }
  }
  return sizes > 0 && std::abs(sizes - std::abs(field)) <= 2 * largest;
}

}  // namespace

std::optional<Index> penalties::likely_hub(const QuadraticForm& form) {
  if (!form.is_cut()) return std::nullopt;
  std::size_t most = 0;
  for (Index bit = 0; bit < form.size(); ++bit) most = std::max(most, form.degree(bit));
  if (2 * most < form.size()) return std::nullopt;
  const auto weight_of = [&](Index bit) {
    double total = 0;
    for (const double weight : form.weights_at(bit)) total += std::abs(weight);
    return total;
  };
  // A bit without a field has no edge to the hub, so the hub may not have quite the most.
  constexpr double kNearlyMost = 0.75;
  Index hub = 0;
  double heaviest = 0;
  double total = 0;
  for (Index bit = 0; bit < form.size(); ++bit) {
    const double weight = weight_of(bit);
    total += weight;
    if (weight <= heaviest ||
        static_cast<double>(form.degree(bit)) < kNearlyMost * static_cast<double>(most)) {
      continue;
    }
    hub = bit;
    heaviest = weight;
  }
  // No vertex of a random graph is this many times as heavy as the mean.
  constexpr double kOutstanding = 2.5;
  const bool stands_out = heaviest * static_cast<double>(form.size()) > kOutstanding * total;
  return stands_out ? std::optional(hub) : std::nullopt;
}

PenaltySigns signs_of_penalties(const QuadraticForm& form) {
  // Any one or two couplings are penalties of some kind.
  constexpr std::size_t kFewestEntries = 6;
  if (form.ends.size() < kFewestEntries || form.ends.size() > kMostEntries)
    return PenaltySigns::none;
  const std::optional<Index> hub = penalties::likely_hub(form);
  const bool is_symmetric = !hub && form.is_cut();
  if (is_symmetric && 2 * form.ends.size() < form.size() * form.size()) return PenaltySigns::none;
  std::vector<Index> bits;
  Random random(1);
  random.sample(form.size(), kScreenedBits, bits);
  std::size_t in_rows = 0;
  std::size_t in_conflicts = 0;
  for (const Index bit : bits) {
    if (bit == hub) continue;
    const double share = share_in_triangles(form, bit, hub, random);
    in_rows += share >= (is_symmetric ? kShareInABalance : kShareInARow) ? 1 : 0;
    in_conflicts += !is_symmetric && seems_in_conflicts(form, bit, hub) ? 1 : 0;
  }
  // Small and sparse problems have some of either by chance.
  if (4 * in_rows > bits.size()) return PenaltySigns::rows;
  return 2 * in_conflicts > bits.size() ? PenaltySigns::conflicts : PenaltySigns::none;
}

}  // namespace bitclimb
