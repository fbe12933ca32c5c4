#pragma once

#include <filesystem>
#include <string>

#include "analysis/summary.hpp"

namespace bitclimb {

/// One page that needs no other file and no network.
std::string html_report(const Results& results, const Summary& summary, const std::string& title);

/// Writes summary.csv and report.html into the results folder.
void write_report(const Results& results, const Summary& summary,
                  const std::filesystem::path& folder);

/// Writes every figure as a file.
void write_figures(const Results& results, const std::filesystem::path& folder);

/// Writes the runs as IOHexperimenter 0.3 would have logged them, for IOHanalyzer.
void write_iohanalyzer(const Results& results, const std::filesystem::path& folder);

}  // namespace bitclimb
