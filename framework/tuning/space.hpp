// What irace may vary, and when.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "component/spec.hpp"

namespace bitclimb {

/// The values worth trying for a parameter.
struct Domain {
  /// Empty for a number.
  std::vector<std::string> choices{};
  Parameter::Interval range{};
  bool is_whole = false;

  /// Nothing if there is nothing to tune.
  static std::optional<Domain> of(const Parameter& parameter);
  bool is_logarithmic() const;
  /// The value itself if it is one of these, and otherwise the nearest, or any.
  std::string nearest(const std::string& value) const;
};

struct Tunable {
  /// An earlier tunable, by its place, has one of these values.
  struct Clause {
    std::size_t tunable;
    std::vector<std::string> values;
  };
  using Clauses = std::vector<Clause>;

  /// Unlike any other's.
  std::string name;
  /// From the algorithm's root, such as "local_search.p_f". Tunables that are never active together
  /// may share one, as the `population` of two drivers does.
  std::string path;
  Domain domain;
  /// It is active if all the clauses of any of these hold, or if there is none.
  std::vector<Clauses> when{};
  /// What it has in the algorithm that tuning starts from, or by default.
  std::string usual{};
};

/// A value for each tunable; empty for one that is not active.
using Setting = std::vector<std::string>;

struct Space {
  std::vector<Tunable> tunables;
  /// Worth trying first, the most promising foremost.
  std::vector<Setting> suggestions{};

  /// Makes its name valid and unique. Returns its place.
  std::size_t add(Tunable tunable);
  /// With the usual values, but with that tunable active and at that value.
  Setting usual_but(std::size_t tunable, const std::string& value) const;
};

/// Each choice, boolean and bounded number in the algorithm's tree, but for the `fixed` paths.
Space parameters_of(const Spec& algorithm, const std::vector<std::string>& fixed);

}  // namespace bitclimb
