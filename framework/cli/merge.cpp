#include "base/errors.hpp"
#include "cli/common.hpp"
#include "experiment/results_folder.hpp"
#include "os/held_pipe_signal.hpp"
#include "report/render.hpp"
#include "report/report.hpp"

namespace bitclimb::cli {
namespace {

int merge(const Arguments& arguments) {
  const std::string out = arguments.text("OUT");
  const std::vector<std::string>& folders = arguments.all("DIR");
  const Results results = merge_folders(out, {folders.begin(), folders.end()});
  const Summary summary(results);
  const HeldPipeSignal until_saved;
  print(to_text(comparison_table(summary), output_width()));
  write_report(results, summary, out);
  const Manifest& manifest = results.manifest();
  const std::size_t all = manifest.problems.size() * manifest.algorithms.size() * manifest.runs;
  inform(fmt::format("{} in {}", counted_are(results.size(), "run"), out));
  if (results.size() < all) {
    warn(fmt::format("{0} missing; `bitclimb run {1}/config.yaml --out {1}` does the rest",
                     counted_are(all - results.size(), "run"), out));
  }
  return 0;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Joins results folders, such as shards.",
          {{"OUT", "", "The folder to make, or to add to.", Option::Count::required},
           {"DIR", "", "The folders to join; they are not changed.", Option::Count::at_least_one}},
          merge};
}

}  // namespace bitclimb::cli
