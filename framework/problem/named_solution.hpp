// Solutions that go by the names of a model's variables.
#pragma once

#include <bitclimb/model_names.hpp>
#include <bitclimb/result.hpp>

namespace bitclimb {

/// Starts the first line of a solution file: with the value if the solution is feasible, as in
/// MIPLIB, and otherwise with the violation.
inline constexpr std::string_view kValueMark = "=obj=";
inline constexpr std::string_view kInfeasibleMark = "=infeasible=";

/// Lines of `NAME VALUE`, `v` lines of named literals, or a MIP solver's file. Nothing if the text
/// is in no such form.
std::optional<std::vector<ModelNames::Named>> named_values_in(const Text& text);

/// With all of its digits.
Decimal exact_value_of(const Result& result);

/// What `solve --out` writes: the bits, or for a model each variable that is not 0.
std::string to_solution_file(const Result& result, const Problem& problem);

}  // namespace bitclimb
