#pragma once

#include <bitclimb/bits.hpp>
#include <bitclimb/model_names.hpp>
#include <bitclimb/text.hpp>

namespace bitclimb {

/// What read_solution() makes of a file.
Bits solution_in(const Text& text, std::size_t size, const ModelNames* names = nullptr);

/// As read_solution(), but names go by ModelNames::encode_nearest(). No bit counts as given in a
/// solution that has no names.
PartialSolution read_start(const std::string& digits_or_path, const Problem& problem);

}  // namespace bitclimb
