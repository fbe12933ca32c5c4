// Vector code for weights that are small multiples of one unit. It counts in bit slices: plane p of
// a counter is a row of bits, with digit p of each replica's count. An edge then takes six logical
// instructions for 256 replicas. Every kernel gives the same results on every CPU.
#pragma once

#include "kernels.hpp"

namespace bitclimb::annealing {

/// The words for each bit: one vector of AVX2.
inline constexpr std::size_t kCountingWidth = 4;

/// One unit of an edge, seen from one end. It is satisfied if the ends are as it wants.
struct Link {
  /// The offset at which the kernel has the complement of a row's own bit, so that it need not
  /// shift.
  static constexpr std::uint16_t kEqual = kCountingWidth * sizeof(Word);

  static Link unequal_to(Index end) { return {static_cast<std::uint16_t>(end), 0}; }
  static Link equal_to(Index end) { return {static_cast<std::uint16_t>(end), kEqual}; }

  std::uint16_t end;
  std::uint16_t wants;
};

/// A follower (see followers.hpp) has at most that many links.
inline constexpr std::uint16_t kMostLinksOfAFollower = 8;

// A row is a list of Links:
//
//   - its own bit, with the number of its followers in place of `wants`;
//   - for each follower, the link to it, with the number of the follower's other links added to
//     `wants`; and then those, at least two, as links from the row's bit past the follower;
//   - its own links, in pairs.

/// A counter of that many planes overflows once a row's satisfied links are too many to give up.
inline constexpr std::array<std::uint32_t, 6> kCounterSizes{3, 4, 5, 6, 8, 12};

/// Rows with one number of links and one temperature.
struct RowGroup {
  std::uint32_t rows;
  /// Of links.
  std::uint32_t pairs;
  /// One of kCounterSizes.
  std::uint32_t planes;
  /// In the table of starts, which has a plane for half a link, and then the counter's.
  std::uint32_t first_plane;
};

/// A row reads its counters' starts from one of this many bytes of a plane onwards.
inline constexpr std::size_t kPlacesInPlane = 512;
using Plane = std::array<std::uint8_t, kPlacesInPlane + 8 * kCountingWidth>;
/// Exponential draws in units of 1 / kDrawUnit, one for each bit of a plane.
using PlaneDraws = std::array<std::int16_t, 8 * sizeof(Plane)>;

inline constexpr int kFactorUnit = 1 << 19;

/// The starts of the counters for rows of that many links. A row flips if its satisfied links, less
/// its others, are at most draw * factor / kFactorUnit.
void write_starts(const PlaneDraws& draws, std::int16_t factor, std::int16_t links,
                  std::span<Plane> planes);

/// One Metropolis step for each row, in each replica. `random` chooses the places in the planes.
/// Just before, each of the row's followers takes the value that its other links want.
void sweep_by_counting(std::span<const RowGroup> groups, const Link* rows, const Plane* starts,
                       std::uint64_t random, Word* words);

struct WholeLink {
  Index bit;
  Link link;
};
/// Their number is a multiple of this.
inline constexpr std::size_t kLinksAtOnce = 8;

/// How many of the links each replica satisfies.
void count_satisfied(std::span<const WholeLink> links, const Word* words, double* counts);

}  // namespace bitclimb::annealing
