#include "authoring/reference.hpp"

#include <algorithm>
#include <array>
#include <bitclimb/search.hpp>

#include "base/errors.hpp"
#include "config/node.hpp"
#include "experiment/json.hpp"

namespace bitclimb {
namespace {

std::string name_of(Parameter::Type type) {
  constexpr std::array<const char*, 11> kNames = {"integer",   "real",       "boolean", "choice",
                                                  "text",      "texts",      "file",    "folder",
                                                  "component", "components", "records"};
  return kNames.at(static_cast<std::size_t>(type));
}

std::string values_of(const Parameter& parameter) {
  if (parameter.type == Parameter::Type::choice) return join(parameter.choices);
  if (parameter.type == Parameter::Type::component) return "a " + parameter.kind;
  if (parameter.type == Parameter::Type::components) return "a list, each a " + parameter.kind;
  if (parameter.type == Parameter::Type::texts) return "a list of texts";
  if (parameter.type == Parameter::Type::records) return "a list of maps";
  const std::string range = describe(parameter.allowed);
  return name_of(parameter.type) + (range.empty() ? "" : ", " + range);
}

std::string meaning_of(const Parameter& parameter) {
  if (parameter.condition.empty()) return parameter.meaning;
  return fmt::format("{} Only when `{}` is {}.", parameter.meaning, parameter.condition,
                     join(parameter.condition_values, " or "));
}

std::string default_of(const Parameter& parameter, std::string_view pattern) {
  if (const std::string_view path = parameter.default_path; !path.empty()) {
    return fmt::format("as the driver's `{}`", path);
  }
  if (parameter.default_yaml) return fmt::format(fmt::runtime(pattern), *parameter.default_yaml);
  return parameter.required ? "required" : "optional";
}

/// With the fields of records after them, as `variables[].name`.
std::vector<Parameter> flattened(const std::vector<Parameter>& parameters) {
  std::vector<Parameter> flat;
  for (const Parameter& parameter : parameters) {
    flat.push_back(parameter);
    for (Parameter& field : flattened(parameter.fields)) {
      field.name = parameter.name + "[]." + field.name;
      flat.push_back(std::move(field));
    }
  }
  return flat;
}

Json json_of(const std::vector<Parameter>& parameters) {
  Json list = Json::array();
  for (const Parameter& parameter : parameters) {
    Json entry = {{"name", parameter.name},
                  {"type", name_of(parameter.type)},
                  {"meaning", parameter.meaning},
                  {"required", parameter.required}};
    if (!parameter.default_path.empty()) {
      entry["default_from"] = parameter.default_path;
    } else if (parameter.default_yaml) {
      entry["default"] = *parameter.default_yaml;
    }
    if (std::isfinite(parameter.allowed.low)) entry["low"] = json_number(parameter.allowed.low);
    if (std::isfinite(parameter.allowed.high)) entry["high"] = json_number(parameter.allowed.high);
    if (!parameter.choices.empty()) entry["choices"] = parameter.choices;
    if (!parameter.kind.empty()) entry["kind"] = parameter.kind;
    if (!parameter.fields.empty()) entry["fields"] = json_of(parameter.fields);
    if (!parameter.condition.empty())
      entry["when"][parameter.condition] = parameter.condition_values;
    list.push_back(std::move(entry));
  }
  return list;
}

}  // namespace

std::vector<const Declaration*> by_kind(const Catalog& catalog) {
  const auto order = [](const Declaration* component) {
    constexpr std::array kFirst = {Problem::kKind, LocalSearch::kKind, Metaheuristic::kKind};
    return std::pair(std::find(kFirst.begin(), kFirst.end(), component->kind) - kFirst.begin(),
                     component->kind);
  };
  std::vector<const Declaration*> all = catalog.of_kind();
  std::stable_sort(all.begin(), all.end(), [&](auto* a, auto* b) { return order(a) < order(b); });
  return all;
}

std::string reference_text(const Declaration& component) {
  std::string text =
      fmt::format("{} ({})\n{}\n", component.name, component.kind, component.summary);
  for (const Parameter& parameter : flattened(component.parameters)) {
    text += fmt::format("\n  {}: {}; {}\n    {}\n", parameter.name, values_of(parameter),
                        default_of(parameter, "default {}"), meaning_of(parameter));
  }
  return component.built_in ? text : fmt::format("{}\nFrom {}\n", text, component.library);
}

std::string reference_markdown(const std::vector<const Declaration*>& components) {
  std::string text =
      "# Component reference\n\n`bitclimb list --markdown` writes this page from the plugins' "
      "declarations. Every local search and\nmetaheuristic also takes a `budget` of its own.\n";
  std::string kind;
  for (const Declaration* component : components) {
    if (component->kind != kind) text += fmt::format("\n## Kind: {}\n", kind = component->kind);
    text += fmt::format("\n### `{}`\n\n{}\n", component->name, component->summary);
    if (component->parameters.empty()) continue;
    text += "\n| parameter | values | default | meaning |\n|---|---|---|---|\n";
    for (const Parameter& parameter : flattened(component->parameters)) {
      text += fmt::format("| `{}` | {} | {} | {} |\n", parameter.name, values_of(parameter),
                          default_of(parameter, "`{}`"), meaning_of(parameter));
    }
  }
  return text;
}

std::string reference_json(const std::vector<const Declaration*>& components) {
  Json list = Json::array();
  for (const Declaration* component : components) {
    list.push_back({{"name", component->name},
                    {"kind", component->kind},
                    {"summary", component->summary},
                    {"parameters", json_of(component->parameters)},
                    {"library", component->library}});
  }
  return dump(list, 1) + '\n';
}

}  // namespace bitclimb
