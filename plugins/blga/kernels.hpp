// BLGA's vector code. Every kernel gives the same results on every CPU.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bitclimb::blga {

/// A vector that straddles two cache lines takes twice as long.
template <class T>
using Lines = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

/// The lengths of `numbers` and `steps` below are multiples of this.
inline constexpr std::size_t kStreams = 16;

/// Fills `numbers` from kStreams interleaved xoshiro128++ streams, scaled to below `bound` unless
/// that is 0.
void fill_random(std::uint32_t* state, std::uint32_t bound, std::uint32_t* numbers,
                 std::size_t count);

/// A skip of this length takes no gene at its end; the next draw carries on from there.
inline constexpr std::uint32_t kLongestSkip = 255;

/// A crossover goes on by `length` genes. If it `takes`, the last is from that one of the mates.
struct Step {
  std::uint8_t length;
  std::uint8_t takes;
  std::uint16_t mate;
};
/// The high half of a number's product with `mates` chooses one, and the low half draws a skip
/// from the entries of Skips.
void draw_steps(const std::uint32_t* numbers, std::uint32_t mates, const std::uint32_t* entries,
                std::span<Step> steps);

/// Gene g of member m is bit g % 32 of words[g / 32 * stride + m]. It is 1 where the member differs
/// from the leader.
struct Columns {
  /// `members` is a multiple of this.
  static constexpr std::size_t kAtOnce = 64;

  std::uint32_t* words;
  std::size_t stride;
  std::uint32_t* distances;
  std::size_t members;
};

/// Flips those genes in every member, and moves its distance to match.
void toggle_genes(const Columns& columns, std::span<const std::uint32_t> genes);
/// The same for gene 32 * word + b, for each bit b of the mask. It is quicker for many.
void toggle_word(const Columns& columns, std::size_t word, std::uint32_t mask);

}  // namespace bitclimb::blga
