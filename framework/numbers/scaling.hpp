#pragma once

#include <optional>
#include <span>

namespace bitclimb {

long double total_size(std::span<const double> numbers);

/// The least power of ten, from 1, that makes the numbers whole while their total size, which is
/// `total`, stays within `limit`.
std::optional<double> decimal_scale(std::span<const double> numbers, long double total,
                                    double limit);

}  // namespace bitclimb
