#pragma once

#include <bitclimb/error.hpp>
#include <bitclimb/numbers.hpp>
#include <cmath>
#include <limits>

namespace bitclimb::model {

/// Stands for a number in a Pool.
using Number = std::int32_t;
constexpr Number kZero = 0;
constexpr Number kOne = 1;
/// In place of a bound, a limit or a cost that there is not.
constexpr Number kNone = std::numeric_limits<Number>::min();

/// A bound or a limit, which is infinite if it has no value.
using Limit = std::optional<Decimal>;

/// Keeps numbers with every digit, and hands out four bytes for each. A small whole number stands
/// for itself, so that most models never wait for the pool's memory.
class Pool {
 public:
  Number keep(const Decimal& number) {
    const double nearest = number.rounded();
    if (std::abs(nearest) < kFirstKept && number.is_whole()) return static_cast<Number>(nearest);
    if (kept_.size() == kFirstKept)
      throw InputError("it is past the limit of {} numbers", kFirstKept);
    kept_.add(number);
    return static_cast<Number>(kFirstKept + kept_.size() - 1);
  }

  Decimal operator[](Number number) const {
    return number < kFirstKept ? Decimal(number) : kept_[number - kFirstKept];
  }
  bool is_whole(Number number) const { return number < kFirstKept || (*this)[number].is_whole(); }

 private:
  static constexpr Number kFirstKept = 1 << 30;

  Numbers kept_;
};

}  // namespace bitclimb::model
