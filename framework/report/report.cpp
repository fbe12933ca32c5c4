#include "report/report.hpp"

#include "report/figures.hpp"
#include "report/tables.hpp"

namespace bitclimb {

void write_report(const Results& results, const Summary& summary,
                  const std::filesystem::path& folder) {
  write_file(folder / "summary.csv", summary_csv(summary));
  write_file(folder / "report.html",
             html_report(results, summary, std::filesystem::canonical(folder).filename()));
}

void write_figures(const Results& results, const std::filesystem::path& folder) {
  const Summary summary(results);
  if (const std::string ranks = rank_figure(summary); !ranks.empty()) {
    write_file(folder / "ranks.svg", ranks);
  }
  for (std::size_t p = 0; p < summary.cells.size(); ++p) {
    for (const NamedFigure& figure : figures_of(results, summary, p)) {
      write_file(folder / figure.file_name, figure.svg);
    }
  }
}

}  // namespace bitclimb
