#include "kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitclimb::blga::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<std::uint32_t, kStreams>;
using Numbers = hn::Vec<Tag>;

/// The high halves of the products.
HWY_INLINE Numbers scaled(Numbers numbers, std::uint32_t bound) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(Tag(), (std::uint64_t{hn::GetLane(numbers)} * bound) >> 32);
#else
  const auto high_halves = [](auto pairs)
                               HWY_ATTR { return hn::BitCast(Tag(), hn::ShiftRight<32>(pairs)); };
  const Numbers factor = hn::Set(Tag(), bound);
  const Numbers odd = high_halves(hn::BitCast(hn::RepartitionToWide<Tag>(), numbers));
  return hn::OddEven(hn::BitCast(Tag(), hn::MulEven(odd, factor)),
                     high_halves(hn::MulEven(numbers, factor)));
#endif
}

void fill(std::uint32_t* HWY_RESTRICT state, std::uint32_t bound,
          std::uint32_t* HWY_RESTRICT numbers, std::size_t count) {
  const Tag tag;
  for (std::size_t lane = 0; lane < kStreams; lane += hn::Lanes(tag)) {
    auto a = hn::LoadU(tag, state + lane);
    auto b = hn::LoadU(tag, state + kStreams + lane);
    auto c = hn::LoadU(tag, state + 2 * kStreams + lane);
    auto d = hn::LoadU(tag, state + 3 * kStreams + lane);
    for (std::size_t i = lane; i < count; i += kStreams) {
      const auto drawn = hn::Add(hn::RotateRight<25>(hn::Add(a, d)), a);
      hn::StoreU(bound == 0 ? drawn : scaled(drawn, bound), tag, numbers + i);
      const auto shifted = hn::ShiftLeft<9>(b);
      c = hn::Xor(c, a);
      d = hn::Xor(d, b);
      b = hn::Xor(b, c);
      a = hn::Xor(a, d);
      c = hn::Xor(c, shifted);
      d = hn::RotateRight<21>(d);
    }
    hn::StoreU(a, tag, state + lane);
    hn::StoreU(b, tag, state + kStreams + lane);
    hn::StoreU(c, tag, state + 2 * kStreams + lane);
    hn::StoreU(d, tag, state + 3 * kStreams + lane);
  }
}

void draw_steps(const std::uint32_t* numbers, std::uint32_t mates, const std::uint32_t* entries,
                std::span<Step> steps) {
  static_assert(std::endian::native == std::endian::little && sizeof(Step) == sizeof *numbers);
  const Tag tag;
  const auto lowest_byte = hn::Set(tag, 0xff);
  const auto one_gene_taken = hn::Set(tag, std::bit_cast<std::uint32_t>(Step{1, 1, 0}));
  // Each holds a step's bucket, then that one's entry, and at last the step.
  auto* const slots = reinterpret_cast<std::uint32_t*>(steps.data());
  for (std::size_t i = 0; i < steps.size(); i += hn::Lanes(tag)) {
    const Numbers fresh = hn::Mul(hn::LoadU(tag, numbers + i), hn::Set(tag, mates));
    hn::StoreU(hn::ShiftRight<24>(fresh), tag, slots + i);
  }
  // AMD's instruction that gathers takes longer than this.
  for (std::size_t i = 0; i < steps.size(); i += kStreams) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < kStreams; ++k) {
      std::uint32_t bucket = 0;
      std::memcpy(&bucket, slots + i + k, sizeof bucket);
      std::memcpy(slots + i + k, entries + bucket, sizeof bucket);
    }
  }
  for (std::size_t i = 0; i < steps.size(); i += hn::Lanes(tag)) {
    const Numbers number = hn::LoadU(tag, numbers + i);
    const Numbers fresh = hn::Mul(number, hn::Set(tag, mates));
    const Numbers bucket = hn::ShiftRight<24>(fresh);
    const Numbers entry = hn::LoadU(tag, slots + i);
    const auto is_own = hn::Lt(hn::ShiftLeft<8>(fresh), hn::AndNot(lowest_byte, entry));
    const Numbers skip = hn::IfThenElse(is_own, bucket, hn::And(entry, lowest_byte));
    const Numbers taken =
        hn::IfThenZeroElse(hn::Eq(skip, hn::Set(tag, kLongestSkip)), one_gene_taken);
    hn::StoreU(hn::Or(hn::Add(skip, taken), hn::ShiftLeft<16>(scaled(number, mates))), tag,
               slots + i);
  }
}

void toggle_genes(Columns columns, std::span<const std::uint32_t> genes) {
  const Tag tag;
  constexpr std::size_t kLanes = hn::MaxLanes(tag);
  constexpr std::size_t kVectors = std::min<std::size_t>(Columns::kAtOnce / kLanes, 8);
  const auto flips = hn::Set(tag, static_cast<std::uint32_t>(genes.size()));
  for (std::size_t first = 0; first < columns.members; first += kVectors * kLanes) {
    // Less one for each gene that differed.
    Numbers nearer[kVectors];
    for (Numbers& some : nearer) some = hn::Zero(tag);
    for (const std::uint32_t gene : genes) {
      std::uint32_t* const words = columns.words + gene / 32 * columns.stride + first;
      const auto mask = hn::Set(tag, 1U << gene % 32);
      for (std::size_t k = 0; k < kVectors; ++k) {
        const Numbers before = hn::LoadU(tag, words + k * kLanes);
        hn::StoreU(hn::Xor(before, mask), tag, words + k * kLanes);
        nearer[k] = hn::Add(nearer[k], hn::VecFromMask(tag, hn::TestBit(before, mask)));
      }
    }
    for (std::size_t k = 0; k < kVectors; ++k) {
      std::uint32_t* const distances = columns.distances + first + k * kLanes;
      const Numbers step = hn::Add(flips, hn::Add(nearer[k], nearer[k]));
      hn::StoreU(hn::Add(hn::LoadU(tag, distances), step), tag, distances);
    }
  }
}

void toggle_word(Columns columns, std::size_t word, std::uint32_t bits) {
  const Tag tag;
  std::uint32_t* const words = columns.words + word * columns.stride;
  const auto mask = hn::Set(tag, bits);
  const auto flips = hn::Set(tag, std::popcount(bits));
  for (std::size_t i = 0; i < columns.members; i += hn::Lanes(tag)) {
    const Numbers before = hn::LoadU(tag, words + i);
    hn::StoreU(hn::Xor(before, mask), tag, words + i);
    const auto step = hn::Sub(flips, hn::ShiftLeft<1>(hn::PopulationCount(hn::And(before, mask))));
    hn::StoreU(hn::Add(hn::LoadU(tag, columns.distances + i), step), tag, columns.distances + i);
  }
}

}  // namespace bitclimb::blga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitclimb::blga {

HWY_EXPORT(fill);
HWY_EXPORT(draw_steps);
HWY_EXPORT(toggle_genes);
HWY_EXPORT(toggle_word);

void fill_random(std::uint32_t* state, std::uint32_t bound, std::uint32_t* numbers,
                 std::size_t count) {
  HWY_DYNAMIC_DISPATCH(fill)(state, bound, numbers, count);
}

void draw_steps(const std::uint32_t* numbers, std::uint32_t mates, const std::uint32_t* entries,
                std::span<Step> steps) {
  HWY_DYNAMIC_DISPATCH(draw_steps)(numbers, mates, entries, steps);
}

void toggle_genes(const Columns& columns, std::span<const std::uint32_t> genes) {
  HWY_DYNAMIC_DISPATCH(toggle_genes)(columns, genes);
}

void toggle_word(const Columns& columns, std::size_t word, std::uint32_t mask) {
  HWY_DYNAMIC_DISPATCH(toggle_word)(columns, word, mask);
}

}  // namespace bitclimb::blga
#endif
