#include <algorithm>
#include <bitclimb/error.hpp>
#include <bitclimb/views.hpp>
#include <cmath>

namespace bitclimb {
namespace {

bool is_whole_at(std::span<const double> numbers, double scale) {
  return std::all_of(numbers.begin(), numbers.end(),
                     [&](double number) { return std::rint(number * scale) / scale == number; });
}

}  // namespace

double scale_to_whole(std::span<double> numbers, double limit) {
  long double total = 0;
  for (const double number : numbers) total += std::abs(number);
  if (is_whole_at(numbers, 1)) {
    if (total <= limit) return 1;
    throw InputError(
        "the numbers add up to {:.17g} in size; above {:.0f}, values would not be exact",
        static_cast<double>(total), limit);
  }
  if (total > 1e300 || total < 1e-280) throw InputError("the numbers are too large or too small");
  double scale = 10;
  // 10^22 is the last power of ten that a double holds exactly.
  while (scale <= 1e22 && total * scale <= limit && !is_whole_at(numbers, scale)) scale *= 10;
  if (scale > 1e22 || total * scale > limit) {
    scale = std::ldexp(1.0, std::ilogb(static_cast<double>(limit / total)) - 1);
  }
  for (double& number : numbers) number = std::rint(number * scale);
  return scale;
}

}  // namespace bitclimb
