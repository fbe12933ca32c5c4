#pragma once

#include <span>

namespace bitclimb::statistics {

/// Whether two numbers differ by no more than sums of doubles of their size, or of `scale` if that
/// is larger, are rounded. Whole numbers that a double holds exactly are never rounded.
bool is_tie(double a, double b, double scale = 0);

/// Makes numbers that tie equal: to the one among them that is shortest to write.
void join_ties(std::span<double* const> numbers, double scale = 0);

/// Whether a number is what is left when terms of about `scale` in size should have cancelled.
bool is_rounded_zero(double number, double scale);

}  // namespace bitclimb::statistics
