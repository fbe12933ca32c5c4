#include "tuning/configuration.hpp"

#include <bitclimb/search.hpp>

#include "base/errors.hpp"
#include "config/document.hpp"
#include "config/unparse.hpp"
#include "config/yaml.hpp"
#include "tuning/space.hpp"

namespace bitclimb {
namespace {

class Configurer {
 public:
  Configurer(const std::vector<std::string>& assignments, const Catalog& catalog)
      : catalog_(catalog) {
    for (const std::string& one : assignments) unused_[one.substr(0, one.find('='))] = one;
  }

  Node configure(const Spec& algorithm) {
    Node root = component(&algorithm, "", Metaheuristic::kKind);
    // Any other path is a slip, which reading it will name, or leads into a record or a budget.
    for (const auto& left : unused_) assign(root, left.second);
    return root;
  }

 private:
  std::optional<Node> take(const std::string& path) {
    const auto found = unused_.find(path);
    if (found == unused_.end() || found->second.size() <= path.size() + 1) return std::nullopt;
    return parse_yaml(unused_.extract(found).mapped().substr(path.size() + 1), "--value " + path);
  }

  bool has_any_for(const std::string& path) const {
    const auto next = unused_.lower_bound(path + '.');
    return unused_.contains(path) || (next != unused_.end() && next->first.starts_with(path + '.'));
  }

  /// `old` is what was at that path, if anything. A null node if it is to be left out.
  Node component(const Spec* old, const std::string& path, std::string_view kind) {
    const std::string prefix = path.empty() ? "" : path + '.';
    std::optional<Node> given = take(prefix + "type");
    if (!given) given = take(path);
    if (given && !given->is_scalar()) return *given;
    if (!given && old == nullptr) return {};
    const Declaration* const type = given ? catalog_.find(given->text, kind) : old->declaration;
    if (type == nullptr) return given.value_or(Node{});
    const bool is_same = old != nullptr && old->declaration == type;
    const Node before = is_same ? to_short_node(*old) : Node{};

    Node node = Node::scalar(type_name_of(*type)).as_component();
    std::map<std::string, std::string> settled;
    for (const Parameter& parameter : type->parameters) {
      if (!parameter.condition.empty() &&
          !holds(parameter.condition_values, settled[parameter.condition]))
        continue;
      const Node* const kept = before.find(parameter.name);
      const Node value =
          value_of(parameter, prefix + parameter.name, parts_in(old, parameter), kept);
      const bool is_set = value.kind != Node::Kind::null;
      if (is_set) node.set(parameter.name, value);
      settled[parameter.name] = is_set ? value.text : parameter.default_yaml.value_or("");
    }
    if (const Node* const budget = before.find("budget")) node.set("budget", *budget);
    return node;
  }

  Node value_of(const Parameter& parameter, const std::string& path, std::span<const Spec> old,
                const Node* kept) {
    if (!has_any_for(path)) return kept != nullptr ? *kept : Node{};
    if (parameter.type == Parameter::Type::component)
      return component(old.empty() ? nullptr : old.data(), path, parameter.kind);
    if (std::optional<Node> whole = take(path)) return *whole;
    if (parameter.kind.empty()) return kept != nullptr ? *kept : Node{};
    Node list = Node::list();
    for (std::size_t k = 0;; ++k) {
      const std::string item = fmt::format("{}.{}", path, k);
      if (!has_any_for(item) && (kept == nullptr || k >= old.size())) return list;
      list.items.push_back(component(k < old.size() ? &old[k] : nullptr, item, parameter.kind));
    }
  }

  const Catalog& catalog_;
  /// By path.
  std::map<std::string, std::string> unused_;
};

}  // namespace

Node with_values(const Spec& algorithm, const std::vector<std::string>& assignments,
                 const Catalog& catalog) {
  return Configurer(assignments, catalog).configure(algorithm);
}

std::span<const Spec> parts_in(const Spec* whole, const Parameter& parameter) {
  if (whole == nullptr || parameter.kind.empty()) return {};
  const auto own = std::ranges::find(*whole->parameters, parameter.name, &Parameter::name);
  const auto entry = whole->values.find(parameter.name);
  if (entry == whole->values.end() || own->kind != parameter.kind || own->type != parameter.type)
    return {};
  return std::get<std::vector<Spec>>(entry->second.value);
}

}  // namespace bitclimb
