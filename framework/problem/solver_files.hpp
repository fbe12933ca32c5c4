// The solution files of MIP solvers that are more than lines of `NAME VALUE`.
#pragma once

#include <bitclimb/model_names.hpp>

namespace bitclimb {

/// The variables' values in a file of HiGHS, SCIP, CBC or CPLEX. Nothing if the text is none of
/// those. Throws InputError for one that is damaged, or that holds no solution.
std::optional<std::vector<ModelNames::Named>> values_in_solver_file(const Text& text);

}  // namespace bitclimb
