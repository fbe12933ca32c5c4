#include "config/document.hpp"

#include <algorithm>
#include <bitclimb/error.hpp>

#include "config/yaml.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostIncludes = 100;

void overlay(Node& base, Node top) {
  for (const std::string key : {"problem", "algorithm"}) {
    if (top.find(key) != nullptr) base.erase(key + "s");
    if (top.find(key + "s") != nullptr) base.erase(key);
  }
  for (Node& item : top.items) {
    const std::string key = item.key;
    Node* const below = base.find(key);
    const bool by_name = key == "problems" || key == "algorithms" || key == "references";
    if (below != nullptr && by_name && below->is_map() && item.is_map()) {
      for (const Node& entry : item.items) below->set(entry.key, entry);
    } else if (below != nullptr && key == "plugins") {
      Node joined = Node::list(below->one_or_many());
      for (Node& plugin : item.one_or_many()) joined.items.push_back(std::move(plugin));
      base.set(key, std::move(joined));
    } else {
      base.set(key, std::move(item));
    }
  }
}

/// `chain` has the files that lead to it.
Node merge_includes(Node own, const std::vector<fs::path>& chain, std::size_t& loaded,
                    const std::string& encoding) {
  const Node* const includes = own.find("include");
  if (includes == nullptr) return own;
  Node merged = own;
  merged.items.clear();
  for (const Node& include : includes->one_or_many()) {
    const fs::path file = fs::weakly_canonical(include.as_path());
    if (!fs::exists(file)) include.fail("there is no file " + file.string());
    if (std::find(chain.begin(), chain.end(), file) != chain.end()) {
      include.fail(quote(include.text) + " is included in itself");
    }
    if (++loaded > kMostIncludes) {
      include.fail(fmt::format("it passes the limit of {} included files", kMostIncludes));
    }
    std::vector<fs::path> longer = chain;
    longer.push_back(file);
    Node part = merge_includes(load_yaml(include.origin->folder / include.text, encoding), longer,
                               loaded, encoding);
    if (!part.is_map()) part.fail("an included file must be a map");
    overlay(merged, std::move(part));
  }
  own.erase("include");
  overlay(merged, std::move(own));
  return merged;
}

/// A key may hold dots, so the longest one that exists wins.
std::string first_key(const Node& node, const std::string& path) {
  for (std::size_t end = path.size(); end != std::string::npos && end > 0;
       end = path.rfind('.', end - 1)) {
    if (node.find(path.substr(0, end)) != nullptr) return path.substr(0, end);
  }
  return path.substr(0, path.find('.'));
}

void assign_at(Node& node, const std::string& path, const Node& value) {
  const std::string key = first_key(node, path);
  if (key.empty()) value.fail("a key is missing from the path");
  const bool last = key.size() == path.size();
  const bool removes = value.kind == Node::Kind::null;
  Node* child = nullptr;
  if (node.is_list()) {
    const auto highest = static_cast<double>(node.items.size()) - 1;
    const auto at = Node::argument(value.place(), key).as_integer({0, highest});
    if (last && removes) return static_cast<void>(node.items.erase(node.items.begin() + at));
    child = &node.items[at];
  } else {
    if (node.is_scalar()) node = node.as_component();
    node.kind = Node::Kind::map;
    child = node.find(key);
    if (removes && child == nullptr) value.fail("there is no key " + quote(key) + " to remove");
    if (last && removes) return node.erase(key);
    if (child == nullptr) child = &node.set(key, {.origin = value.origin});
  }
  if (!last) return assign_at(*child, path.substr(key.size() + 1), value);
  *child = value;
  if (node.is_map()) child->key = key;
}

}  // namespace

Node load_document(const std::string& path, const std::string& encoding) {
  std::size_t loaded = 0;
  std::error_code ignored;
  return merge_includes(load_yaml(path, encoding), {fs::weakly_canonical(path, ignored)}, loaded,
                        encoding);
}

Node with_includes(Node own) {
  std::size_t loaded = 0;
  return merge_includes(std::move(own), {}, loaded, "");
}

void assign(Node& root, const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || equals + 1 == assignment.size()) {
    throw InputError("--set: expected path.to.key=VALUE, found {}", quote(assignment));
  }
  const std::string path = assignment.substr(0, equals);
  if (static_cast<std::size_t>(std::count(path.begin(), path.end(), '.')) > kMaxYamlDepth) {
    throw InputError("--set: the path is past the depth limit of {}", kMaxYamlDepth);
  }
  assign_at(root, path, parse_yaml(assignment.substr(equals + 1), "--set " + path));
}

}  // namespace bitclimb
