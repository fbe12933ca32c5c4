#include "base/simd.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "base/errors.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitclimb::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class Tag>
HWY_INLINE auto load_gains(Tag tag, const double* gains, const double* penalties, double factor,
                           std::size_t i) {
  const auto scaled = hn::Mul(hn::LoadU(tag, gains + i), hn::Set(tag, factor));
  return penalties == nullptr ? scaled : hn::Add(scaled, hn::LoadU(tag, penalties + i));
}

double largest(const double* gains, const double* penalties, double factor, std::size_t size) {
  const hn::ScalableTag<double> tag;
  const std::size_t lanes = hn::Lanes(tag);
  auto even = hn::Set(tag, -std::numeric_limits<double>::infinity());
  auto odd = even;
  std::size_t i = 0;
  for (; i + 2 * lanes <= size; i += 2 * lanes) {
    even = hn::Max(even, load_gains(tag, gains, penalties, factor, i));
    odd = hn::Max(odd, load_gains(tag, gains, penalties, factor, i + lanes));
  }
  double best = hn::GetLane(hn::MaxOfLanes(tag, hn::Max(even, odd)));
  for (; i < size; ++i) {
    best = std::max(best, gains[i] * factor + (penalties == nullptr ? 0 : penalties[i]));
  }
  return best;
}

std::size_t find(const double* gains, const double* penalties, double factor, double wanted,
                 std::size_t i, std::size_t end) {
  const hn::ScalableTag<double> tag;
  for (; i + hn::Lanes(tag) <= end; i += hn::Lanes(tag)) {
    const auto equal = hn::Eq(load_gains(tag, gains, penalties, factor, i), hn::Set(tag, wanted));
    if (!hn::AllFalse(tag, equal)) return i + hn::FindFirstTrue(tag, equal);
  }
  while (i < end && gains[i] * factor + (penalties == nullptr ? 0 : penalties[i]) != wanted) ++i;
  return i;
}

const char* path() {
  if (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128) return "scalar";
  if (HWY_ARCH_ARM != 0) return "NEON";
  return HWY_TARGET < HWY_AVX2 ? "AVX-512" : hwy::TargetName(HWY_TARGET);
}

}  // namespace bitclimb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitclimb {

HWY_EXPORT(largest);
HWY_EXPORT(find);
HWY_EXPORT(path);

const char* vector_path() {
  choose_vector_code();
  return HWY_DYNAMIC_DISPATCH(path)();
}

double largest_gain(const double* gains, const double* penalties, double factor, std::size_t size) {
  return HWY_DYNAMIC_DISPATCH(largest)(gains, penalties, factor, size);
}

std::size_t find_gain(const double* gains, const double* penalties, double factor, double wanted,
                      std::size_t begin, std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(find)(gains, penalties, factor, wanted, begin, end);
}

void choose_vector_code() {
  [[maybe_unused]] static const bool chosen = [] {
    const char* const setting = std::getenv("BITCLIMB_SIMD");
    const std::string_view level = setting == nullptr ? "" : setting;
    if (level == "scalar") {
      hwy::DisableTargets(~(HWY_SCALAR | HWY_EMU128));
    } else if (level == "avx2") {
      hwy::DisableTargets(HWY_AVX2 - 1);  // Better targets have lower bits.
    } else if (!level.empty() && level != "auto") {
      throw InputError("BITCLIMB_SIMD is {}; {}", quote(level),
                       suggest(level, {"auto", "avx2", "scalar"}));
    }
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
    return true;
  }();
}

}  // namespace bitclimb
#endif
