#include "problem/solver_files.hpp"

#include <expat.h>

#include <algorithm>
#include <bitclimb/error.hpp>
#include <map>

#include "io/lines_of_words.hpp"

namespace bitclimb {
namespace {

using Values = std::vector<ModelNames::Named>;

constexpr const char* kNoSolution = "the solver wrote no solution into this file";

/// For a line whose name starts at word `first`, and whose value has `after` more words behind it.
ModelNames::Named named_value(const LinesOfWords& line, std::size_t first, std::size_t after) {
  const std::optional<Decimal> value = line.size() < first + 2 + after
                                           ? std::nullopt
                                           : Decimal::parse(line[line.size() - 1 - after]);
  if (!value) line.fail("expected a variable and its value, found " + quote(line.whole()));
  return {std::string(line.from_to(first, line.size() - 2 - after)), *value};
}

/// `# Columns N`, and N lines of `NAME VALUE`. With -N, each line ends in the column's number.
Values read_highs(LinesOfWords line) {
  while (!line.whole().starts_with("# Columns ")) {
    if (!line.next() || line.whole().starts_with("# Dual")) line.fail(kNoSolution);
  }
  const double count = line.size() > 2 ? parse_number(line[2]).value_or(0) : 0;
  Values values;
  while (static_cast<double>(values.size()) < std::abs(count)) {
    if (!line.next()) line.fail("the file is cut short");
    values.push_back(named_value(line, 0, count < 0 ? 1 : 0));
  }
  return values;
}

/// Its "pretty" style: a table of `INDEX [STATUS] LOWER UPPER PRIMAL ... NAME`, up to `Rows`.
Values read_highs_table(LinesOfWords line) {
  Values values;
  while (line.next() && line[0] != "Rows") {
    if (line[0] == "Index") continue;
    const bool has_status = line.size() > 1 && line[1].size() == 2 && line[1][1] >= 'A';
    const std::size_t primal = has_status ? 4 : 3;
    const auto value = line.size() > primal + 1 ? Decimal::parse(line[primal]) : std::nullopt;
    if (!value) line.fail(kNoSolution);
    values.push_back({std::string(line[line.size() - 1]), *value});
  }
  return values;
}

/// `NAME VALUE (obj:COST)`, below its status and its objective value.
Values read_scip(LinesOfWords line) {
  Values values;
  do {
    if (line.whole().starts_with("no solution available")) line.fail(kNoSolution);
    if (line.whole().starts_with("solution status:") ||
        line.whole().starts_with("objective value:"))
      continue;
    values.push_back(named_value(line, 0, line[line.size() - 1].starts_with("(obj:") ? 1 : 0));
  } while (line.next());
  return values;
}

/// `[**] INDEX NAME VALUE REDUCED_COST`. If the rows come first, the indices then start again.
Values read_cbc(LinesOfWords line) {
  if (line.whole().find("nfeasible") != std::string_view::npos ||
      line.whole().find("no integer solution") != std::string_view::npos) {
    line.fail(kNoSolution);
  }
  Values values;
  for (double latest = -1; line.next();) {
    const std::size_t first = line[0] == "**" ? 2 : 1;
    ModelNames::Named named = named_value(line, first, 1);
    const double index = parse_number(line[first - 1]).value_or(0);
    if (index <= std::exchange(latest, index)) values.clear();
    values.push_back(std::move(named));
  }
  return values;
}

/// `<variable name="NAME" value="VALUE"/>`, in the first solution if it has a pool of them.
Values read_cplex(const Text& text) {
  struct Found {
    int solutions = 0;
    std::vector<std::map<std::string, std::string>> variables;
  } found;
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate("UTF-8"), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XML_SetUserData(parser.get(), &found);
  XML_SetStartElementHandler(parser.get(), [](void* data, const char* name, const char** pairs) {
    Found& own = *static_cast<Found*>(data);
    own.solutions += name == std::string_view("CPLEXSolution") ? 1 : 0;
    if (own.solutions != 1 || name != std::string_view("variable")) return;
    auto& attributes = own.variables.emplace_back();
    for (; *pairs != nullptr; pairs += 2) attributes[pairs[0]] = pairs[1];
  });
  const std::string_view xml = text.content().substr(text.content().find('<'));
  if (XML_Parse(parser.get(), xml.data(), static_cast<int>(xml.size()), 1) != XML_STATUS_OK) {
    text.fail(0, fmt::format("the XML is damaged or cut short: {}",
                             XML_ErrorString(XML_GetErrorCode(parser.get()))));
  }
  if (found.variables.empty()) text.fail(0, kNoSolution);
  Values values;
  for (auto& attributes : found.variables) {
    const std::optional<Decimal> value = Decimal::parse(attributes["value"]);
    if (!value)
      text.fail(0, fmt::format("the variable {} has no value", quote(attributes["name"])));
    values.push_back({attributes["name"], *value});
  }
  return values;
}

}  // namespace

std::optional<Values> values_in_solver_file(const Text& text) {
  LinesOfWords line(text);
  if (!line.next()) return std::nullopt;
  const std::string_view first = line.from_to(0, line.size() - 1);
  if (first.starts_with("Model status")) return read_highs(line);
  if (first == "Columns") return read_highs_table(line);
  if (first.starts_with("solution status:") || first.starts_with("objective value:"))
    return read_scip(line);
  if (first.find(" - objective value") != std::string_view::npos) return read_cbc(line);
  if (first.starts_with("<?xml") || first.starts_with("<CPLEXSolution")) return read_cplex(text);
  return std::nullopt;
}

}  // namespace bitclimb
