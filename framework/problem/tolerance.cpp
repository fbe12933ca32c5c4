#include <bitclimb/tolerance.hpp>
#include <cmath>

namespace bitclimb {

Parameter tolerance_parameter() {
  constexpr double kLargestTolerance = 0.1;
  return real("tolerance",
              "By how much a constraint with a non-integer number may be violated. By default "
              "1e-6; 0 gives exact arithmetic.")
      .optional()
      .range(0, kLargestTolerance);
}

Decimal allowed_violation(double tolerance, double largest) {
  const Decimal full = Decimal::shortest(tolerance);
  return largest < 1 ? full * Decimal::shortest(largest) : full;
}

Int128 units_in(const Decimal& allowed, const Unit& unit) {
  constexpr int kCountBits = 122;
  const double units = allowed.rounded() / unit.size();
  if (units < 0.5) return 0;
  if (units >= std::ldexp(1, kCountBits)) return Int128{1} << kCountBits;
  return allowed.over(unit.exactly(1), 0, Decimal::Rounding::down).in_units(0);
}

}  // namespace bitclimb
