// How `solve` prints and saves its answer.
#pragma once

#include <filesystem>

#include "cli/common.hpp"
#include "cli/protocol.hpp"
#include "experiment/record.hpp"
#include "solver/solver.hpp"

namespace bitclimb::cli {

enum class Output { text, json, maxsat, pb };

std::vector<std::string> output_styles();
Output output_of(const Arguments& arguments);

// These two are for before the search, so that no work is lost to a mistyped path.

void check_writable(const std::string& option, const std::filesystem::path& path);
/// `--out` replaces nothing but a solution.
void check_destination(const std::filesystem::path& path);

/// An mpirun that is ending its job passes on only some kilobytes of output, and then kills a rank
/// that waits to write more.
void save_before_printing(const Arguments& arguments, const Problem& problem, const Result& result);

/// Prints the answer, also that of a failed run. Returns the exit status.
int answer(const Arguments& arguments, const Problem& problem, Record record,
           const Execution& execution, Protocol* protocol);

}  // namespace bitclimb::cli
