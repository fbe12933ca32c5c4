// Solutions that go by the names of a model's variables.
#pragma once

#include <bitclimb/model_names.hpp>
#include <bitclimb/result.hpp>

namespace bitclimb {

/// Nothing if the text is in no such form.
std::optional<Bits> named_solution_in(const Text& text, const ModelNames& names);

/// With all of its digits.
Decimal exact_value_of(const Result& result);

/// The solution file of MIPLIB: the value, and then each variable that is not 0.
std::string to_named_solution(const Result& result, const ModelNames& names);
/// Whether a file that starts with this word is one.
bool starts_named_solution(std::string_view word);

}  // namespace bitclimb
