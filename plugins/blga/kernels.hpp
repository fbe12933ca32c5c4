// BLGA's vector code. Every kernel gives the same results on every CPU.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitclimb::blga {

/// Array lengths below are multiples of this.
inline constexpr std::size_t kStreams = 16;

/// Fills `numbers` from kStreams interleaved xoshiro128++ streams, scaled to below `bound` unless
/// that is 0.
void fill_random(std::uint32_t* state, std::uint32_t bound, std::uint32_t* numbers,
                 std::size_t count);

/// Flips one bit in each of `words`, and moves its owner's distance by one to match.
void toggle_column(std::uint32_t* words, unsigned bit, std::uint32_t* distances, std::size_t count);

}  // namespace bitclimb::blga
