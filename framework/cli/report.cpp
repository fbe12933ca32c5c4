#include "report/report.hpp"

#include "cli/common.hpp"
#include "core/errors.hpp"
#include "experiment/results_folder.hpp"
#include "report/render.hpp"

namespace bitclimb::cli {
namespace {

std::string text_of(const Summary& summary, const std::string& format) {
  if (format == "csv") return summary_csv(summary);
  if (format == "json") return summary_json(summary);
  std::string text;
  for (const Table& table : all_tables(summary)) {
    text += format == "latex"      ? to_latex(table)
            : format == "markdown" ? to_markdown(table)
                                   : table.title + "\n\n" + to_text(table);
    text += '\n';
  }
  const std::string friedman = describe_friedman(summary);
  return friedman.empty() ? text : text + friedman + '\n';
}

int report(const Arguments& arguments) {
  const std::string format =
      arguments.node("--format", "html")
          .as_choice({"html", "text", "markdown", "latex", "csv", "json", "svg", "ioh"});
  const std::filesystem::path folder = arguments.text("DIR");
  Results results = Results::load(folder);
  if (arguments.has("--baseline")) {
    Manifest manifest = results.manifest();
    manifest.baseline = arguments.node("--baseline").as_choice(names_of(manifest.algorithms));
    results = results.restricted_to(manifest);
  }

  std::string out = arguments.text("--out");
  if (!out.empty() && is_results_file(out)) {
    throw InputError("--out: {} holds results, and is left as it is", out);
  }
  if (format == "svg") {
    write_figures(results, out = arguments.text("--out", folder / "figures"));
  } else if (format == "ioh") {
    write_iohanalyzer(results, out = arguments.text("--out", folder / "ioh"));
  } else if (format == "html" && out.empty()) {
    write_report(results, Summary(results), folder);
    out = folder / "report.html";
  } else if (format == "html") {
    write_file(out, html_report(results, Summary(results), canonical(folder).filename()));
  } else if (out.empty()) {
    print(text_of(Summary(results), format));
  } else {
    write_file(out, text_of(Summary(results), format));
  }
  if (!out.empty()) inform("wrote " + out);
  return 0;
}

}  // namespace

Command report_command() {
  return {"report",
          "Writes the report of a results folder, or its tables, figures or exports.",
          {{"DIR", "", "A results folder.", Option::Count::required},
           {"--format", "F", "html (default), text, markdown, latex, csv, json, svg or ioh."},
           {"--out", "PATH", "Default: in DIR for html, svg and ioh; else standard output."},
           {"--baseline", "NAME", "Tests against this algorithm instead."}},
          report};
}

}  // namespace bitclimb::cli
