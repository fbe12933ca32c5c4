#include <algorithm>

#include "authoring/templates.hpp"
#include "cli/common.hpp"
#include "experiment/files.hpp"
#include "loader/library.hpp"

namespace bitclimb::cli {
namespace {

namespace fs = std::filesystem;

void check_name(const std::string& name, const Catalog& catalog) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name.front())) == 0 ||
      !std::all_of(name.begin(), name.end(), allowed)) {
    throw InputError("the name {} must be a letter, then letters, digits, '_' or '-'", quote(name));
  }
  if (const Declaration* const other = catalog.find(name)) {
    throw InputError("the name '{}' is taken by a {}", name, other->kind);
  }
  if (fs::exists(name)) throw InputError("{} exists already, and is left as it is", name);
}

/// my_search becomes MySearch.
std::string class_name(const std::string& name) {
  std::string result;
  for (std::size_t k = 0; k < name.size(); ++k) {
    const auto c = static_cast<unsigned char>(name[k]);
    const bool starts_word = k == 0 || name[k - 1] == '_' || name[k - 1] == '-';
    if (std::isalnum(c) != 0) result += static_cast<char>(starts_word ? std::toupper(c) : c);
  }
  // A name in capitals could be a macro's.
  return std::none_of(result.begin(), result.end(), ::islower) ? result + "Plugin" : result;
}

std::string filled(std::string_view pattern, const std::map<std::string, std::string>& values) {
  std::string text(pattern);
  for (const auto& value : values) {
    for (std::size_t at = text.find(value.first); at != std::string::npos;
         at = text.find(value.first, at + value.second.size())) {
      text.replace(at, value.first.size(), value.second);
    }
  }
  return text;
}

int create(const Arguments& arguments) {
  const std::string kind =
      arguments.node("KIND").as_choice({"local-search", "problem", "metaheuristic"});
  const std::string name = arguments.text("NAME");
  Wiring wiring;
  load_plugins(arguments, wiring);
  check_name(name, wiring.catalog());

  const Template& chosen = kind == "problem"         ? kProblemTemplate
                           : kind == "metaheuristic" ? kMetaheuristicTemplate
                                                     : kLocalSearchTemplate;
  const std::map<std::string, std::string> values = {
      {"@NAME@", name},
      {"@CLASS@", class_name(name)},
      {"@VALUE@", name == "null" || name == "Null" || name == "NULL" ? quote(name) : name},
      {"@PREFIX@", library_folder().parent_path()}};
  write_file(fs::path(name) / (name + ".cpp"), filled(chosen.source, values));
  write_file(fs::path(name) / "CMakeLists.txt", filled(kCMakeTemplate, values));
  write_file(fs::path(name) / "config.yaml", filled(chosen.config, values));
  print(
      fmt::format("Wrote {0}/{0}.cpp, with a CMakeLists.txt and a config. Next:\n"
                  "  cmake -S {0} -B {0}/build && cmake --build {0}/build\n"
                  "  bitclimb check {0}/build/{0}.so\n"
                  "  bitclimb run {0}/config.yaml\n",
                  name));
  return 0;
}

}  // namespace

Command new_command() {
  return {"new",
          "Writes a folder with a working plugin to start from.",
          {{"KIND", "", "local-search, problem or metaheuristic.", Option::Count::required},
           {"NAME", "", "Of the component and its folder.", Option::Count::required}},
          create};
}

}  // namespace bitclimb::cli
