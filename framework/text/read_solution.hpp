#pragma once

#include <bitclimb/bits.hpp>
#include <bitclimb/model_names.hpp>
#include <bitclimb/text.hpp>

namespace bitclimb {

/// What read_solution() makes of a file.
Bits solution_in(const Text& text, std::size_t size, const ModelNames* names = nullptr);

}  // namespace bitclimb
