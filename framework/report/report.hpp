#pragma once

#include <filesystem>
#include <string>

#include "analysis/summary.hpp"

namespace bitclimb {

/// Whether a report that is written there would replace a file that is no earlier report.
bool holds_other_than_report(const std::filesystem::path& path);

/// One page that needs no other file and no network.
std::string html_report(const Results& results, const Summary& summary, const std::string& title);

/// Writes summary.csv and report.html into the results folder.
void write_report(const Results& results, const Summary& summary,
                  const std::filesystem::path& folder);

enum class FigureFormat { svg, pdf };
/// Writes every figure as a file, each with its data beside it as CSV. False if there is none.
bool write_figures(const Results& results, FigureFormat format,
                   const std::filesystem::path& folder);

/// The convergence of one run: SVG, PDF or CSV, by the file's extension.
class RunPlot {
 public:
  /// Throws InputError if the file is of another kind, or holds something else that would be lost.
  explicit RunPlot(std::filesystem::path path);
  /// False if there is no feasible value to draw.
  bool write(Record record, std::optional<double> reference, const Budget& budget) const;

 private:
  std::filesystem::path path_;
};

/// Writes the runs as IOHexperimenter 0.3 would have logged them, for IOHanalyzer. False if none
/// is feasible.
bool write_iohanalyzer(const Results& results, const std::filesystem::path& folder);

}  // namespace bitclimb
