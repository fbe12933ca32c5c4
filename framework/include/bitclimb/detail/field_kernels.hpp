// The vector code of LocalFields, for whole numbers in std::int32_t or double. Every kernel gives
// the same results on every CPU.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitclimb::detail {

/// The length of every array is a multiple of this.
inline constexpr std::size_t kLanes = 16;

/// The least of all losses, and the least of those that are not barred.
template <class Number>
struct Least {
  Number overall;
  Number allowed;
};

/// A bar is the lowest or the highest Number, and a bit counts with the greater of it and its loss.
template <class Number>
struct Arrays {
  Number* losses;
  /// 1 for a bit that is 0, and -1 for one that is 1.
  const Number* ways;
  const Number* bars;
  std::size_t length;
};

template <class Number>
struct Kernels {
  /// Adds way * ways[k] * row[k] to each loss; or nothing, if the row is null.
  Least<Number> (*add_and_scan)(const Arrays<Number>& arrays, const Number* row, Number way);
  /// A position that counts with that loss, of which there is one: the first from `from`, which is
  /// a multiple of kLanes, going round. Without bars, every bit counts with its loss.
  std::size_t (*find)(const Arrays<Number>& arrays, Number loss, std::size_t from);

  /// The quickest that this CPU has.
  static Kernels chosen();
};

template <>
Kernels<std::int32_t> Kernels<std::int32_t>::chosen();
template <>
Kernels<double> Kernels<double>::chosen();

}  // namespace bitclimb::detail
