// How `solve` prints and saves its answer.
#pragma once

#include <filesystem>

#include "cli/common.hpp"
#include "cli/protocol.hpp"
#include "cli/solution_file.hpp"
#include "experiment/record.hpp"
#include "solver/job.hpp"

namespace bitclimb::cli {

enum class Output { text, json, maxsat, pb };

std::vector<std::string> output_styles();
Output output_of(const Arguments& arguments);

/// For before the search, so that no work is lost to a mistyped path.
void check_writable(const std::string& option, const std::filesystem::path& path);

/// An mpirun that is ending its job passes on only some kilobytes of output, and then kills a rank
/// that waits to write more.
void save_before_printing(SolutionFile* out, const Problem& problem, const Result& result);

/// Prints the answer, also that of a failed run. Returns the exit status. The last two may be null.
int answer(const Arguments& arguments, Record record, const Execution& execution,
           Protocol* protocol, SolutionFile* out);

}  // namespace bitclimb::cli
