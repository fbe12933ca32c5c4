#include "config/sweep.hpp"

#include <glob.h>

#include <algorithm>
#include <cstring>

#include "base/errors.hpp"
#include "config/yaml.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

using Variants = std::vector<Variant>;

void check_count(std::size_t count, const Node& node) {
  if (count > kMaxVariants) {
    node.fail(fmt::format("the sweep passes the limit of {} combinations", kMaxVariants));
  }
}

/// Each of `wholes` with each of `parts` put in by `place`.
template <class Place>
Variants combine(const Variants& wholes, const Variants& parts, const Node& node, Place place) {
  check_count(wholes.size() * parts.size(), node);
  Variants combined;
  for (const Variant& whole : wholes) {
    for (const Variant& part : parts) {
      Variant& variant = combined.emplace_back(whole);
      place(variant.node, part.node);
      variant.labels.insert(variant.labels.end(), part.labels.begin(), part.labels.end());
    }
  }
  return combined;
}

/// The variants of each item of a list, each labelled by `label_of(item)` first.
template <class Expand, class Label>
Variants alternatives(const Node& list, Expand expand_item, Label label_of) {
  if (list.items.empty()) list.fail("the list of values to sweep is empty");
  Variants all;
  for (Node item : list.items) {
    item.key = list.key;
    for (Variant& variant : expand_item(item)) {
      const std::string label = label_of(item);
      if (!label.empty()) variant.labels.insert(variant.labels.begin(), label);
      all.push_back(std::move(variant));
    }
    check_count(all.size(), list);
  }
  return all;
}

Variants alone(const Node& node) { return {{node}}; }

std::vector<std::string> matches_under(const fs::path& folder, const std::string& pattern) {
  std::string escaped;
  for (const char c : fs::absolute(folder / ".").string()) {
    if (std::strchr("*?[\\", c) != nullptr) escaped += '\\';
    escaped += c;
  }
  glob_t found{};
  glob((fs::path(escaped) / pattern).c_str(), 0, nullptr, &found);
  std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::erase_if(paths, [](const std::string& path) { return fs::is_directory(path); });
  std::sort(paths.begin(), paths.end(),
            [](const auto& a, const auto& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
  return paths;
}

Variants expand_files(const Node& node, const Wiring& wiring) {
  if (node.is_list()) {
    Variants all;
    for (const Node& item : node.items) {
      for (Variant& file : expand_files(item, wiring)) {
        if (file.labels.empty()) file.labels = {fs::path(item.as_text()).filename()};
        all.push_back(std::move(file));
      }
    }
    return all.empty() ? alone(node) : all;
  }
  const std::size_t wildcard = node.text.find_first_of("*?[");
  if (wildcard == std::string::npos || fs::exists(node.as_path())) return alone(node);
  auto paths = matches_under(node.origin ? node.origin->folder : "", node.text);
  if (paths.empty() && !wiring.data().empty()) paths = matches_under(wiring.data(), node.text);
  // A label is the part of the path from the first wildcard's folder on.
  const auto folders =
      std::count(node.text.begin() + static_cast<std::ptrdiff_t>(wildcard), node.text.end(), '/');
  Variants files;
  for (const std::string& path : paths) {
    std::size_t slash = path.rfind('/');
    for (auto k = folders; k > 0; --k) slash = path.rfind('/', slash - 1);
    files.push_back({node, {path.substr(slash + 1)}});
    files.back().node.text = path;
  }
  return files.empty() ? alone(node) : files;
}

/// Its type, with its settings as well when another in the list has the same type.
std::string label_in(const Node& list, const Node& item) {
  const auto type_of = [](const Node& node) {
    const Node* const type = node.find("type");
    return type == nullptr ? node.text : type->text;
  };
  std::string label = type_of(item);
  if (label.empty() || std::count_if(list.items.begin(), list.items.end(), [&](const Node& other) {
                         return type_of(other) == label;
                       }) == 1) {
    return label;
  }
  for (const Node& setting : item.items) {
    if (setting.key == "type" || setting.is_list()) continue;
    label += fmt::format("/{}={}", setting.key, to_yaml(setting, 0));
  }
  return label;
}

std::string setting_label(const Node& item) { return item.key + "=" + item.text; }

Variants expand_value(const Node& node, const Parameter& parameter, const Wiring& wiring) {
  using Type = Parameter::Type;
  if (parameter.type == Type::file) return expand_files(node, wiring);
  if (parameter.type == Type::component && node.is_list() && !parameter.choices.empty()) {
    return alternatives(
        node, [&](const Node& item) { return expand(item, parameter.kind, wiring); },
        [&](const Node& item) { return item.key + "=" + label_in(node, item); });
  }
  if (parameter.type == Type::component) return expand(node, parameter.kind, wiring);
  if (!node.is_list() || parameter.type == Type::texts || parameter.type == Type::records) {
    return alone(node);
  }
  if (parameter.type != Type::components) {
    return alternatives(node, alone, setting_label);
  }
  Variants lists = alone(node);
  for (std::size_t k = 0; k < node.items.size(); ++k) {
    lists = combine(lists, expand(node.items[k], parameter.kind, wiring), node,
                    [&](Node& list, const Node& item) { list.items[k] = item; });
  }
  return lists;
}

}  // namespace

Variants expand_budget(const Node& budget) {
  if (budget.is_list()) {
    return alternatives(budget, expand_budget, [](const Node& one) {
      std::vector<std::string> fixed;
      for (const Node& limit : one.items) {
        if (!limit.is_list()) fixed.push_back(setting_label(limit));
      }
      return join(fixed, "/");
    });
  }
  Variants variants = alone(budget);
  for (const Node& limit : budget.items) {
    if (!limit.is_list()) continue;
    variants = combine(variants, alternatives(limit, alone, setting_label), limit,
                       [&](Node& whole, const Node& value) { whole.set(limit.key, value); });
  }
  return variants;
}

Variants expand(const Node& component, std::string_view kind, const Wiring& wiring) {
  if (component.is_list()) {
    return alternatives(
        component, [&](const Node& item) { return expand(item, kind, wiring); },
        [&](const Node& item) { return label_in(component, item); });
  }
  const Node* const type = component.find("type");
  if (type != nullptr && type->is_list()) {
    const auto with_type = [&](const Node& one) {
      Node chosen = component;
      chosen.set("type", one);
      return expand(chosen, kind, wiring);
    };
    return alternatives(*type, with_type, [](const Node& one) { return one.text; });
  }
  Variants variants = alone(component);
  const Declaration* const declaration =
      wiring.catalog().find(type != nullptr ? type->text : "", kind);
  if (declaration == nullptr) return variants;  // Whatever is wrong, reading it will say.
  for (const Node& given : component.items) {
    const auto place = [&](Node& whole, const Node& value) { whole.set(given.key, value); };
    if (given.key == "budget" && is_search(kind)) {
      variants = combine(variants, expand_budget(given), given, place);
    }
    for (const Parameter& parameter : declaration->parameters) {
      if (parameter.name != given.key) continue;
      variants = combine(variants, expand_value(given, parameter, wiring), given, place);
    }
  }
  return variants;
}

}  // namespace bitclimb
