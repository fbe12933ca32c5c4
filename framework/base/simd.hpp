#pragma once

#include <cstddef>

namespace bitclimb {

/// Limits vector code, in every library of the process, as BITCLIMB_SIMD asks: to `avx2`, or off
/// for `scalar`. Only the first call acts. Throws InputError for another value.
void choose_vector_code();

/// Which is in use: "AVX-512", "AVX2", "NEON" or "scalar".
const char* vector_path();

/// The largest of gains[i] * factor + penalties[i]; without penalties if that is null.
double largest_gain(const double* gains, const double* penalties, double factor, std::size_t size);

/// The first i from `begin` at which that sum equals `wanted`, or `end`.
std::size_t find_gain(const double* gains, const double* penalties, double factor, double wanted,
                      std::size_t begin, std::size_t end);

}  // namespace bitclimb
