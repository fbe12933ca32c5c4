#include <algorithm>

#include "authoring/reference.hpp"
#include "cli/common.hpp"

namespace bitclimb::cli {
namespace {

int list(const Arguments& arguments) {
  Wiring wiring;
  load_plugins(arguments, wiring);
  const std::vector<const Declaration*> all = by_kind(wiring.catalog());
  if (arguments.has("--json") || arguments.has("--markdown")) {
    print(arguments.has("--json") ? reference_json(all) : reference_markdown(all));
    return 0;
  }
  std::size_t width = 0;
  for (const Declaration* component : all) width = std::max(width, component->name.size());
  std::string kind;
  for (const Declaration* component : all) {
    if (component->kind != kind) {
      print(fmt::format("{}{}\n", kind.empty() ? "" : "\n", component->kind));
      kind = component->kind;
    }
    print(fmt::format("  {:<{}}  {}\n", component->name, width, component->summary));
  }
  return 0;
}

}  // namespace

Command list_command() {
  return {"list",
          "Lists the components of all plugins.",
          {{"--json", "", "As JSON, with their parameters."},
           {"--markdown", "", "As a reference page."}},
          list};
}

}  // namespace bitclimb::cli
