#include <bitclimb/detail/field_kernels.hpp>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "toolkit/field_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitclimb::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class Number, class Update>
HWY_INLINE Least<Number> scan(const Arrays<Number> arrays, Update update) {
  const hn::CappedTag<Number, kLanes> tag;
  auto overall = hn::Set(tag, std::numeric_limits<Number>::max());
  auto allowed = overall;
#pragma GCC unroll 2
  for (std::size_t k = 0; k < arrays.length; k += hn::Lanes(tag)) {
    const auto loss = update(tag, k);
    overall = hn::Min(overall, loss);
    allowed = hn::Min(allowed, hn::Max(loss, hn::LoadU(tag, arrays.bars + k)));
  }
  return {hn::GetLane(hn::MinOfLanes(tag, overall)), hn::GetLane(hn::MinOfLanes(tag, allowed))};
}

template <class Number>
struct Kept {
  const Number* losses;

  template <class Tag>
  HWY_INLINE auto operator()(Tag tag, std::size_t k) const {
    return hn::LoadU(tag, losses + k);
  }
};

template <class Number, bool kAdds>
struct Moved {
  Number* losses;
  const Number* ways;
  const Number* row;

  template <class Tag>
  HWY_INLINE auto operator()(Tag tag, std::size_t k) const {
    const auto step = hn::Mul(hn::LoadU(tag, ways + k), hn::LoadU(tag, row + k));
    const auto before = hn::LoadU(tag, losses + k);
    const auto loss = kAdds ? hn::Add(before, step) : hn::Sub(before, step);
    hn::StoreU(loss, tag, losses + k);
    return loss;
  }
};

template <class Number>
Least<Number> add_and_scan(const Arrays<Number>& arrays, const Number* row, Number way) {
  if (row == nullptr) return scan(arrays, Kept<Number>{arrays.losses});
  if (way > 0) return scan(arrays, Moved<Number, true>{arrays.losses, arrays.ways, row});
  return scan(arrays, Moved<Number, false>{arrays.losses, arrays.ways, row});
}

template <class Number>
std::size_t find(const Arrays<Number>& arrays, Number loss, std::size_t from) {
  const hn::CappedTag<Number, kLanes> tag;
  const auto wanted = hn::Set(tag, loss);
  for (std::size_t k = from;; k = k + hn::Lanes(tag) < arrays.length ? k + hn::Lanes(tag) : 0) {
    auto counted = hn::LoadU(tag, arrays.losses + k);
    if (arrays.bars != nullptr) counted = hn::Max(counted, hn::LoadU(tag, arrays.bars + k));
    const auto hits = hn::Eq(counted, wanted);
    if (!hn::AllFalse(tag, hits)) return k + hn::FindFirstTrue(tag, hits);
  }
}

Kernels<std::int32_t> narrow_kernels() { return {add_and_scan<std::int32_t>, find<std::int32_t>}; }
Kernels<double> wide_kernels() { return {add_and_scan<double>, find<double>}; }

}  // namespace bitclimb::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitclimb::detail {

HWY_EXPORT(narrow_kernels);
HWY_EXPORT(wide_kernels);

template <>
Kernels<std::int32_t> Kernels<std::int32_t>::chosen() {
  return HWY_DYNAMIC_DISPATCH(narrow_kernels)();
}

template <>
Kernels<double> Kernels<double>::chosen() {
  return HWY_DYNAMIC_DISPATCH(wide_kernels)();
}

}  // namespace bitclimb::detail
#endif
