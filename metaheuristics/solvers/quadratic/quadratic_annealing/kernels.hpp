// The annealer's vector code. Every kernel gives the same results on every CPU.
#pragma once

#include <array>
#include <bitclimb/views.hpp>
#include <cstdint>
#include <span>

namespace bitclimb::annealing {

inline constexpr std::size_t kReplicasInWord = 64;
/// One bit of the problem, in that many replicas.
using Word = std::uint64_t;

/// A 16-bit number twice over, since a vector is filled fastest from 32 bits.
using Doubled = std::uint32_t;

struct Edge {
  Index end;
  Doubled weight;
};

/// What setting a bit to 1 would lose is `bias` plus the weights of the edges that end at a 1.
/// Sums may wrap around on the way, but the result fits in 16 bits.
struct Row {
  Index bit;
  Doubled bias;
  /// How many edges it has, in twos. They follow those of the row before.
  std::uint32_t pairs;
};

/// Each bit reads the losses that it will accept from some place in a table of this size.
inline constexpr std::size_t kPlaces = 4096;
using Thresholds = std::array<std::int16_t, kPlaces + kReplicasInWord>;

/// thresholds = draws * factor / 2^16.
void scale_thresholds(const Thresholds& draws, std::int16_t factor, Thresholds& thresholds);

/// One Metropolis step for each row, in each replica. `random` chooses the places in the table.
void sweep_by_weighing(std::span<const Row> rows, const Edge* edges, const Thresholds& thresholds,
                       std::uint64_t random, Word* words);

/// Adds to each replica's total what the bits from `first` to `end` give, to single precision.
void add_values(const QuadraticForm& form, Index first, Index end, const Word* words,
                double* totals);

/// Of one or four squares of 64 by 64 bits, whose rows alternate. With replicas that take that many
/// words, it turns 64 of their bits into a word for each replica, and back.
void transpose(std::span<Word> squares);

// For a single chain, whose losses are kChainUnit times finer than the thresholds.

inline constexpr int kChainUnit = 8;
/// Its arrays go on for this many entries past the last bit.
inline constexpr std::size_t kPadding = 16;

/// The first position from `from` at which the Metropolis rule flips the bit; `end` or more if
/// none. It scales the draws as scale_thresholds() would, since a sweep reads few of the table's.
std::size_t next_flip(const std::int32_t* losses, const std::int32_t* masks,
                      const std::int16_t* draws, std::int16_t factor, std::size_t from,
                      std::size_t end);

/// losses += sign * row, for a length that is a multiple of kPadding.
void add_row(const std::int16_t* row, std::size_t length, int sign, std::int32_t* losses);

}  // namespace bitclimb::annealing
