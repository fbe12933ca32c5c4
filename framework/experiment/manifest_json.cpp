#include <bitclimb/error.hpp>

#include "experiment/json.hpp"
#include "experiment/manifest.hpp"
#include "experiment/record.hpp"
#include "io/file.hpp"

namespace bitclimb {
namespace {

Json json_of(const Manifest::Entry& entry) {
  Json json = {{"name", entry.name}, {"config", entry.config}, {"definition", entry.definition}};
  if (!entry.defaults.empty()) json["defaults"] = entry.defaults;
  for (const auto& [label, code] : entry.code) {
    json["code"][label] = {{"version", code.version}, {"hash", code.hash}};
  }
  return json;
}

Manifest::Entry entry_of(const Json& json) {
  Manifest::Entry entry{json.at("name"), json.at("config"), json.at("definition")};
  if (json.contains("defaults")) json["defaults"].get_to(entry.defaults);
  if (!json.contains("code")) return entry;
  for (const auto& item : json["code"].items()) {
    const Json& code = item.value();
    entry.code[item.key()] = {code.at("version"), code.at("hash")};
  }
  return entry;
}

bool is_per_run(const Json& problem) {
  // Folders of 0.1.0 show it only by the parameter that its generators had.
  return problem.value("per_run", problem.at("definition").value("per_run", "") == "true");
}

std::optional<double> optional_at(const Json& json, const char* key) {
  return json.contains(key) ? std::optional(json[key].get<double>()) : std::nullopt;
}

}  // namespace

std::string to_json(const Manifest& manifest) {
  Json json = {{"format", kFolderFormat},     {"version", manifest.version},
               {"runs", manifest.runs},       {"baseline", manifest.baseline},
               {"plugins", manifest.plugins}, {"settings", json_of(manifest.settings)}};
  json["settings"].erase("name");
  if (!manifest.source.empty()) json["source"] = manifest.source;
  json["provenance"] = Json::array();
  for (const Provenance& one : manifest.provenance) {
    json["provenance"].push_back(Json::parse(to_json(one)));
  }
  for (const Manifest::Instance& problem : manifest.problems) {
    Json entry = json_of(problem);
    entry["size"] = problem.size;
    entry["sense"] = name_of(problem.sense);
    entry["hash"] = problem.hash;
    if (problem.reference) entry["reference"] = json_number(*problem.reference);
    if (problem.target) entry["target"] = json_number(*problem.target);
    if (problem.bound) entry["bound"] = json_number(*problem.bound);
    entry["per_run"] = problem.per_run;
    json["problems"].push_back(std::move(entry));
  }
  for (const Manifest::Entry& algorithm : manifest.algorithms) {
    json["algorithms"].push_back(json_of(algorithm));
  }
  return dump(json, 1) + '\n';
}

Manifest load_manifest(const std::filesystem::path& path) {
  // Not as a Text, which would change the odd spaces in a name.
  const File file = load_file(path);
  try {
    Json json = Json::parse(file.bytes);
    if (json.at("format") != kFolderFormat) {
      throw InputError(
          "{}: the folder has format {}, but this bitclimb reads up to {}; use a newer one",
          file.name, json["format"].dump(), kFolderFormat);
    }
    json.at("settings")["name"] = "";
    Manifest manifest{json.at("version"),
                      entry_of(json.at("settings")),
                      json.at("runs"),
                      json.at("baseline"),
                      json.at("plugins"),
                      {},
                      {},
                      json.value("source", "")};
    if (!json.contains("provenance")) manifest.provenance = {{.version = manifest.version}};
    for (const Json& entry : json["provenance"]) {
      manifest.provenance.insert(parse_provenance(dump(entry)));
    }
    for (const Json& entry : json.at("problems")) {
      manifest.problems.push_back(
          {entry_of(entry), entry.at("size"), entry.at("sense") == "max" ? Sense::max : Sense::min,
           entry.at("hash"), optional_at(entry, "reference"), optional_at(entry, "target"),
           optional_at(entry, "bound"), is_per_run(entry)});
    }
    for (const Json& entry : json.at("algorithms")) manifest.algorithms.push_back(entry_of(entry));
    if (manifest.problems.empty() || manifest.algorithms.empty()) {
      throw InputError("{}: it is damaged: it lists no problem or no algorithm", file.name);
    }
    return manifest;
  } catch (const Json::exception& error) {
    throw InputError("{}: it is damaged: {}", file.name, error.what());
  }
}

}  // namespace bitclimb
