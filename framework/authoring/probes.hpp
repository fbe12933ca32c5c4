// The small problems on which searches are checked.
#pragma once

#include <bitclimb/problem.hpp>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

namespace bitclimb {

/// Minimising one is maximising the same function, with the sign turned.
class Probe : public Problem {
 public:
  Probe(std::size_t size, Sense sense) : Problem(size, sense) { detail::mark_built_in(*this); }

  /// The calls of value() since the last time that this was asked.
  struct Calls {
    std::uint64_t count = 0;
    /// Of their solutions, in order.
    std::uint64_t hash = 0;
  };
  Calls take_calls() const;

  double value(const Bits& x) const final;
  /// The same, but not noted as a call.
  double quiet_value(const Bits& x) const { return merit_sign(sense()) * merit(x); }

 private:
  virtual double merit(const Bits& x) const = 0;

  mutable std::mutex mutex_;
  mutable Calls calls_;
};

struct ProbeKind {
  /// Such as "a constrained problem".
  std::string_view name;
  std::vector<std::size_t> sizes;
  std::uint64_t seeds;
  std::unique_ptr<Probe> (*make)(std::size_t size, Sense sense);
};

/// Between them, they have every view, constraints, each kind of evaluator, and each kind of
/// structure that a built-in solver needs.
const std::vector<ProbeKind>& probe_kinds();

}  // namespace bitclimb
