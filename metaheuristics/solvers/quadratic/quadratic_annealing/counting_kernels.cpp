#include "counting_kernels.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "counting_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitclimb::annealing::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Replicas do not interact, so a CPU with shorter vectors takes them in several parts.
using SliceTag = hn::CappedTag<Word, kCountingWidth>;
using Slice = hn::Vec<SliceTag>;
constexpr std::size_t kWordsInSlice = hn::MaxLanes(SliceTag());

HWY_INLINE Slice slice_at(const Word* words, Index bit) {
  return hn::Load(SliceTag(), words + std::size_t{bit} * kCountingWidth);
}

HWY_INLINE Slice slice_at(const std::uint8_t* bytes) {
#if HWY_TARGET == HWY_SCALAR
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return hn::Set(SliceTag(), word);
#else
  return hn::BitCast(SliceTag(), hn::LoadU(hn::Repartition<std::uint8_t, SliceTag>(), bytes));
#endif
}

/// A full adder. Returns the carry.
HWY_INLINE Slice add_two(Slice& plane, Slice a, Slice b) {
  const Slice odd = hn::Xor(a, b);
  const Slice carry = hn::Or(hn::AndNot(odd, a), hn::And(odd, plane));
  plane = hn::Xor(plane, odd);
  return carry;
}

/// It may overflow once.
template <std::size_t Planes>
struct Counter {
  Slice planes[Planes];
  Slice overflow;

  /// One that the compiler writes would not be for this target's vectors.
  HWY_INLINE Counter() : overflow(hn::Zero(SliceTag())) {}

  /// Adds input(0) to input(2^Level - 1).
  template <std::size_t Level, class Input>
  HWY_INLINE void add(Input input) {
    Slice carry = gather<Level>(input, 0);
#pragma GCC unroll 16
    for (std::size_t p = Level; p < Planes; ++p) {
      const Slice both = hn::And(planes[p], carry);
      planes[p] = hn::Xor(planes[p], carry);
      carry = both;
    }
    overflow = hn::Or(overflow, carry);
  }

  /// Harley and Seal's tree of full adders. Returns the carry into plane `Level`.
  template <std::size_t Level, class Input>
  HWY_INLINE Slice gather(Input input, std::size_t first) {
    if constexpr (Level == 0) {
      return input(first);
    } else {
      const Slice low = gather<Level - 1>(input, first);
      return add_two(planes[Level - 1], low, gather<Level - 1>(input, first + (1U << Level) / 2));
    }
  }
};

/// A bit and its complement, from which a link reads whether it is satisfied.
struct Origin {
  Slice sides[2];

  HWY_INLINE Slice side(std::size_t wants) const {
    const std::size_t offset = wants / (Link::kEqual / sizeof(Slice));
    return slice_at(reinterpret_cast<const std::uint8_t*>(sides) + offset);
  }
  HWY_INLINE Slice satisfies(Link link, const Word* words) const {
    return hn::Xor(side(link.wants), slice_at(words, link.end));
  }
};

/// Whether most of that many votes are 1. A tie is worth half a link, so ties go either way by
/// turns: `half` is the lowest digit of the row's counter.
template <std::size_t Votes>
HWY_INLINE Slice count_votes(const Origin& origin, const Link*& row, const Word* words,
                             Slice& half) {
  const Link* const links = std::exchange(row, row + Votes);
  const auto vote = [&](std::size_t at) HWY_ATTR { return origin.satisfies(links[at], words); };
  Slice ones = vote(0);
  if constexpr (Votes == 2) {
    return add_two(half, ones, vote(1));
  } else {
    const Slice two = add_two(ones, vote(1), vote(2));
    if constexpr (Votes == 3) {
      return two;
    } else if constexpr (Votes == 4) {
      const Slice last = vote(3);
      return add_two(half, hn::Or(two, hn::And(ones, last)), hn::And(two, hn::Or(ones, last)));
    } else {
      Slice twos = add_two(ones, vote(3), vote(4));
      if constexpr (Votes == 5) {
        return add_two(twos, two, ones);
      } else if constexpr (Votes == 6) {
        const Slice last = vote(5);
        Slice if_odd = twos;
        return add_two(half, add_two(if_odd, two, hn::Or(ones, last)),
                       add_two(twos, two, hn::And(ones, last)));
      } else {
        return add_two(twos, two, add_two(ones, vote(5), vote(6)));
      }
    }
  }
}

/// Returns the row's own links.
HWY_NOINLINE const Link* lead_followers(const Link* row, const std::uint8_t* halves, Word* words) {
  const auto [bit, followers] = *row++;
  const Origin origin{{slice_at(words, bit), hn::Not(slice_at(words, bit))}};
  Slice half = slice_at(halves);
  for (std::uint32_t k = 0; k < followers; ++k) {
    const auto [follower, wants] = *row++;
    const std::size_t votes = wants % Link::kEqual;
    Slice satisfied;
    switch (votes) {
      case 2:
        satisfied = count_votes<2>(origin, row, words, half);
        break;
      case 3:
        satisfied = count_votes<3>(origin, row, words, half);
        break;
      case 4:
        satisfied = count_votes<4>(origin, row, words, half);
        break;
      case 5:
        satisfied = count_votes<5>(origin, row, words, half);
        break;
      case 6:
        satisfied = count_votes<6>(origin, row, words, half);
        break;
      default:
        satisfied = count_votes<kMostLinksOfAFollower - 1>(origin, row, words, half);
    }
    hn::Store(hn::Xor(origin.side(wants - votes), satisfied), SliceTag(),
              words + std::size_t{follower} * kCountingWidth);
  }
  return row;
}

/// Returns the next group's rows.
template <std::size_t Planes>
HWY_NOINLINE const Link* sweep_group(RowGroup group, const Link* row, const std::uint8_t* starts,
                                     std::uint64_t random, Word* words) {
  for (std::uint32_t k = 0; k < group.rows; ++k) {
    // Knuth's linear congruential generator, whose top bits are good enough for a place.
    random = random * 6364136223846793005ULL + 1442695040888963407ULL;
    const std::uint8_t* const place = starts + (random >> (64 - std::countr_zero(kPlacesInPlane)));
    const auto [bit, followers] = *row;
    row = followers == 0 ? row + 1 : lead_followers(row, place, words);
    Counter<Planes> counter;
#pragma GCC unroll 16
    for (std::size_t p = 0; p < Planes; ++p)
      counter.planes[p] = slice_at(place + (p + 1) * sizeof(Plane));
    const Origin origin{{slice_at(words, bit), hn::Not(slice_at(words, bit))}};
    const auto satisfied = [&](std::size_t at)
                               HWY_ATTR { return origin.satisfies(row[at], words); };
    std::uint32_t pairs = group.pairs;
    if constexpr (Planes > 3) {
      for (; pairs >= 4; pairs -= 4, row += 8) counter.template add<3>(satisfied);
    }
    if (pairs >= 2) counter.template add<2>(satisfied);
    row += pairs >= 2 ? 4 : 0;
    if (pairs % 2 == 1) counter.template add<1>(satisfied);
    row += pairs % 2 == 1 ? 2 : 0;
    hn::Store(hn::Xor(origin.sides[1], counter.overflow), SliceTag(),
              words + std::size_t{bit} * kCountingWidth);
  }
  return row;
}

template <std::size_t Size = 0, class... Arguments>
HWY_INLINE const Link* sweep_any_group(RowGroup group, Arguments... arguments) {
  if constexpr (Size + 1 < kCounterSizes.size()) {
    if (group.planes > kCounterSizes[Size]) return sweep_any_group<Size + 1>(group, arguments...);
  }
  return sweep_group<kCounterSizes[Size]>(group, arguments...);
}

void sweep_by_counting(std::span<const RowGroup> groups, const Link* rows, const Plane* starts,
                       std::uint64_t random, Word* words) {
  for (const RowGroup& group : groups) {
    const Link* const first = rows;
    for (std::size_t word = 0; word < kCountingWidth; word += kWordsInSlice) {
      const auto* const bytes = reinterpret_cast<const std::uint8_t*>(starts + group.first_plane);
      rows = sweep_any_group(group, first, bytes + word * sizeof(Word), random, words + word);
    }
    random += 0x9e3779b97f4a7c15ULL;
  }
}

void count_satisfied(std::span<const WholeLink> links, const Word* words, double* counts) {
  // A short counter is quick to carry through, and is added to a long one before it overflows.
  constexpr std::size_t kShort = 8;
  constexpr std::size_t kLong = 32;
  constexpr std::size_t kLinksInShort = (1U << kShort) - kLinksAtOnce;
  const SliceTag tag;
  std::array<Word, kReplicasInWord * kCountingWidth> total{};
  for (std::size_t word = 0; word < kCountingWidth; word += kWordsInSlice) {
    for (std::size_t first = 0; first < links.size(); first += kLinksInShort) {
      Counter<kShort> counter;
      for (Slice& plane : counter.planes) plane = hn::Zero(tag);
      for (std::size_t k = first; k < std::min(first + kLinksInShort, links.size());
           k += kLinksAtOnce) {
        counter.add<3>([&](std::size_t at) HWY_ATTR {
          const auto [bit, link] = links[k + at];
          return hn::Xor(hn::Xor(slice_at(words + word, bit), slice_at(words + word, link.end)),
                         hn::Set(tag, 0 - Word{link.wants} / Link::kEqual));
        });
      }
      Slice carry = hn::Zero(tag);
      for (std::size_t p = 0; p < kLong; ++p) {
        Slice plane = hn::LoadU(tag, &total[p * kCountingWidth + word]);
        carry = add_two(plane, carry, p < kShort ? counter.planes[p] : hn::Zero(tag));
        hn::StoreU(plane, tag, &total[p * kCountingWidth + word]);
      }
    }
  }
  annealing::transpose(total);
  for (std::size_t k = 0; k < total.size(); ++k) counts[k] = static_cast<double>(total[k]);
}

void write_starts(const PlaneDraws& draws, std::int16_t factor, std::int16_t links,
                  std::span<Plane> planes) {
  // Bit b of a plane's byte k is from draw b * sizeof(Plane) + k, so no bit changes its lane, and
  // the compiler makes vector code of all this.
  std::array<std::array<std::uint8_t, std::tuple_size_v<PlaneDraws>>, 2> bytes;
  for (std::size_t k = 0; k < draws.size(); ++k) {
    const auto high_half = static_cast<std::int16_t>((draws[k] * factor) >> 16);
    const auto loss =
        static_cast<std::int16_t>(high_half >> std::countr_zero(0U + (kFactorUnit >> 16)));
    const auto most_halves = static_cast<std::int16_t>(links + std::min(loss, links));
    bytes[0][k] = static_cast<std::uint8_t>(~most_halves);
    bytes[1][k] = static_cast<std::uint8_t>(~most_halves >> 8);
  }
  for (std::size_t p = 0; p < planes.size(); ++p) {
    const auto digit = static_cast<std::uint8_t>(1U << p % 8);
    const std::uint8_t* HWY_RESTRICT const from = bytes[p / 8].data();
    std::uint8_t* HWY_RESTRICT const to = planes[p].data();
    for (std::size_t k = 0; k < sizeof(Plane); ++k) {
      std::uint8_t byte = 0;
#pragma GCC unroll 8
      for (std::size_t b = 0; b < 8; ++b) {
        byte |= (from[b * sizeof(Plane) + k] & digit) == digit ? 1U << b : 0;
      }
      to[k] = byte;
    }
  }
}

}  // namespace bitclimb::annealing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitclimb::annealing {

HWY_EXPORT(write_starts);
HWY_EXPORT(sweep_by_counting);
HWY_EXPORT(count_satisfied);

void write_starts(const PlaneDraws& draws, std::int16_t factor, std::int16_t links,
                  std::span<Plane> planes) {
  HWY_DYNAMIC_DISPATCH(write_starts)(draws, factor, links, planes);
}

void sweep_by_counting(std::span<const RowGroup> groups, const Link* rows, const Plane* starts,
                       std::uint64_t random, Word* words) {
  HWY_DYNAMIC_DISPATCH(sweep_by_counting)(groups, rows, starts, random, words);
}

void count_satisfied(std::span<const WholeLink> links, const Word* words, double* counts) {
  HWY_DYNAMIC_DISPATCH(count_satisfied)(links, words, counts);
}

}  // namespace bitclimb::annealing
#endif
