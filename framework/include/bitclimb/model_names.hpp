#pragma once

#include <bitclimb/decimal.hpp>
#include <bitclimb/problem.hpp>
#include <span>
#include <string>
#include <vector>

namespace bitclimb {

/// A start that leaves some bits open.
struct PartialSolution {
  Bits bits;
  Bits is_given;
};

/// A model in its author's terms, for solution files and for saying what is infeasible.
struct ModelNames : View {
  struct Named {
    std::string name;
    Decimal value;
  };

  /// As a result shows them: whole numbers where those fit, and otherwise the nearest doubles.
  static Decoded as_decoded(std::span<const Named> named);

  /// Of every variable, in the model's order, or only of those that are not 0.
  enum class Zeros { listed, left_out };
  virtual std::vector<Named> values(const Bits& x, Zeros zeros) const = 0;
  /// The solution with these values, and with 0 for every other variable. Throws InputError.
  virtual Bits encode(std::span<const Named> values) const = 0;
  /// For a start, which may be from another version of the model: it passes over unknown names, and
  /// takes the nearest value that each variable can have. By default it is as strict as encode().
  virtual PartialSolution encode_nearest(std::span<const Named> values) const;
  /// The hard rows that fail, each with how far it is from holding.
  virtual std::vector<Named> broken_rows(const Bits& x) const = 0;

  /// Whether every variable is 0 or 1.
  bool are_binary = false;
  /// False when any feasible solution is as good as any other.
  bool has_objective = true;
};

/// As read_solution(), and for a problem with ModelNames also from a file of lines `NAME VALUE`,
/// such as MIPLIB's, or from `v` lines of named literals.
Bits read_solution(const std::string& digits_or_path, const Problem& problem);

}  // namespace bitclimb
