#pragma once

#include "continuous.hpp"

namespace bitclimb::model {

/// How each variable is written in bits: its lower bound, plus a number of steps. The bits count
/// 1, 2, 4... steps, and the last just enough to reach the upper bound.
class Variables {
 public:
  struct Code {
    Index first_bit = 0;
    Number lower = kZero;
    Number step = kOne;
    std::int64_t most_steps = 1;

    Index bits() const { return std::bit_width(static_cast<std::uint64_t>(most_steps)); }
    std::int64_t weight(Index k) const {
      return k + 1 < bits() ? std::int64_t{1} << k : most_steps + 1 - (std::int64_t{1} << k);
    }
    bool is_binary() const { return most_steps == 1 && lower == kZero && step == kOne; }
  };

  /// Throws InputError for a variable that has no bounds, or too many values. One that is in
  /// `steps` has its bounds moved outwards to multiples of its step.
  Variables(const Tableau& tableau, const std::map<Index, Decimal>& steps);

  std::size_t size() const { return codes_.size(); }
  /// At least 1, since a problem must have one.
  std::size_t bits() const { return std::max<std::size_t>(bits_, 1); }
  Code operator[](Index variable) const { return are_bits_ ? Code{variable} : codes_[variable]; }
  Decimal lower(Index variable) const { return numbers_[codes_[variable].lower]; }
  Decimal step(Index variable) const { return numbers_[codes_[variable].step]; }

  Decimal value(Index variable, const Bits& x) const;
  /// Sets the variable's bits. False if it cannot have that value, or one that is all but equal.
  bool assign(Index variable, const Decimal& wanted, Bits& x) const;
  /// Sets them to the nearest value that it can have.
  void assign_nearest(Index variable, const Decimal& value, Bits& x) const;
  /// The values that it can have, for a message.
  std::string describe(Index variable) const;

 private:
  std::vector<Code> codes_;
  Pool numbers_;
  bool are_bits_ = true;
  std::size_t bits_ = 0;
};

}  // namespace bitclimb::model
