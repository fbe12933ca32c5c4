#include "kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitclimb::blga::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void fill(std::uint32_t* HWY_RESTRICT state, std::uint32_t bound,
          std::uint32_t* HWY_RESTRICT numbers, std::size_t count) {
  const hn::CappedTag<std::uint32_t, kStreams> tag;
  for (std::size_t lane = 0; lane < kStreams; lane += hn::Lanes(tag)) {
    auto a = hn::LoadU(tag, state + lane);
    auto b = hn::LoadU(tag, state + kStreams + lane);
    auto c = hn::LoadU(tag, state + 2 * kStreams + lane);
    auto d = hn::LoadU(tag, state + 3 * kStreams + lane);
    for (std::size_t i = lane; i < count; i += kStreams) {
      hn::StoreU(hn::Add(hn::RotateRight<25>(hn::Add(a, d)), a), tag, numbers + i);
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
  if (bound == 0) return;
  for (std::size_t i = 0; i < count; ++i) {
    numbers[i] = static_cast<std::uint32_t>((std::uint64_t{numbers[i]} * bound) >> 32);
  }
}

void toggle(std::uint32_t* HWY_RESTRICT words, unsigned bit, std::uint32_t* HWY_RESTRICT distances,
            std::size_t count) {
  const hn::CappedTag<std::uint32_t, kStreams> tag;
  const auto mask = hn::Set(tag, 1U << bit);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto flipped = hn::Xor(hn::LoadU(tag, words + i), mask);
    const auto step =
        hn::IfThenElse(hn::TestBit(flipped, mask), hn::Set(tag, 1), hn::Set(tag, ~0U));
    hn::StoreU(flipped, tag, words + i);
    hn::StoreU(hn::Add(hn::LoadU(tag, distances + i), step), tag, distances + i);
  }
}

}  // namespace bitclimb::blga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitclimb::blga {

HWY_EXPORT(fill);
HWY_EXPORT(toggle);

void fill_random(std::uint32_t* state, std::uint32_t bound, std::uint32_t* numbers,
                 std::size_t count) {
  HWY_DYNAMIC_DISPATCH(fill)(state, bound, numbers, count);
}

void toggle_column(std::uint32_t* words, unsigned bit, std::uint32_t* distances,
                   std::size_t count) {
  HWY_DYNAMIC_DISPATCH(toggle)(words, bit, distances, count);
}

}  // namespace bitclimb::blga
#endif
