#include "repeats.hpp"

#include <algorithm>
#include <bit>
#include <bitclimb/sparse.hpp>
#include <numeric>

namespace bitclimb::quadratic {
namespace {

Index lower_of(Terms::Pair pair) { return std::min(pair.from, pair.to); }
Index upper_of(Terms::Pair pair) { return std::max(pair.from, pair.to); }

/// SplitMix64's last step, in which each bit of the input changes half of the output.
std::uint64_t mixed(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

struct Listing {
  Terms::Pair pair;
  std::uint32_t position;
};

/// By their lower ends, and otherwise in order. It sorts by digits, as writing to a few thousand
/// places stays in the cache where writing to one for each vertex does not.
std::vector<Listing> sorted_listings(const Terms& terms) {
  constexpr int kDigitBits = 9;
  std::vector<Listing> listings;
  std::vector<Listing> spare;
  for (auto* list : {&listings, &spare}) reserve_large(*list, terms.pairs.size());
  for (const Terms::Pair pair : terms.pairs) {
    listings.push_back(
        {{lower_of(pair), upper_of(pair)}, static_cast<std::uint32_t>(listings.size())});
  }
  if (std::ranges::is_sorted(terms.pairs, {}, lower_of)) return listings;
  spare.resize(listings.size());
  for (int shift = 0; (terms.size - 1) >> shift != 0; shift += kDigitBits) {
    const auto digit = [&](const Listing& one) {
      return one.pair.from >> shift & ((1U << kDigitBits) - 1);
    };
    std::vector<std::uint32_t> starts((1U << kDigitBits) + 1);
    for (const Listing& one : listings) ++starts[digit(one) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const Listing& one : listings) spare[starts[digit(one)]++] = one;
    listings.swap(spare);
  }
  return listings;
}

}  // namespace

void keep_one_direction(Terms& terms) {
  // A sum of hashes does not depend on the order, and is 0 by chance once in 2^64 times.
  std::uint64_t balance = 0;
  bool has_edges = false;
  for (std::size_t k = 0; k < terms.pairs.size(); ++k) {
    const Terms::Pair pair = terms.pairs[k];
    const double weight = terms.weights.rounded()[k];
    if (pair.is_diagonal() || weight == 0) continue;
    const std::uint64_t ends = std::uint64_t{lower_of(pair)} << 32 | upper_of(pair);
    const std::uint64_t hash = mixed(mixed(ends) + std::bit_cast<std::uint64_t>(weight));
    balance += pair.from < pair.to ? hash : -hash;
    has_edges = true;
  }
  if (!has_edges || balance != 0) return;
  terms.drop([&](std::size_t k) { return terms.pairs[k].from > terms.pairs[k].to; });
}

std::optional<std::size_t> keep_first_listings(Terms& terms) {
  const std::vector<Listing> listings = sorted_listings(terms);
  // For each upper end, one past its first listing under the latest lower end that had it.
  std::vector<std::uint32_t> seen = large_vector<std::uint32_t>(terms.size);
  std::vector<bool> is_repeat(listings.size());
  std::optional<std::size_t> clash;
  bool has_repeats = false;
  for (std::uint32_t k = 0, group = 0; k < listings.size(); ++k) {
    const Listing& one = listings[k];
    if (one.pair.from != listings[group].pair.from) group = k;
    if (seen[one.pair.to] <= group) {
      seen[one.pair.to] = k + 1;
      continue;
    }
    is_repeat[one.position] = has_repeats = true;
    if (terms.weights[one.position] != terms.weights[listings[seen[one.pair.to] - 1].position]) {
      clash = std::min<std::size_t>(clash.value_or(one.position), one.position);
    }
  }
  if (has_repeats && !clash) terms.drop([&](std::size_t k) { return is_repeat[k]; });
  return clash;
}

}  // namespace bitclimb::quadratic
