#include "config/unparse.hpp"

#include <fmt/core.h>

#include <bitclimb/decimal.hpp>

#include "loader/catalog.hpp"

namespace bitclimb {

namespace {

Node node_of_spec(const Spec& spec, bool has_defaults) {
  Node node = Node::map();
  if (spec.declaration != nullptr) node.set("type", Node::scalar(type_name_of(*spec.declaration)));
  for (const Parameter& parameter : *spec.parameters) {
    const auto found = spec.values.find(parameter.name);
    if (found == spec.values.end()) continue;
    if (!has_defaults && found->second.is_default && !is_search(parameter.kind)) continue;
    if (parameter.kind.empty()) {
      node.set(parameter.name, to_node(found->second.value));
      continue;
    }
    Node parts = Node::list();
    for (const Spec& part : std::get<std::vector<Spec>>(found->second.value)) {
      parts.items.push_back(node_of_spec(part, has_defaults));
    }
    node.set(parameter.name,
             parameter.type == Parameter::Type::component ? parts.items.front() : parts);
  }
  if (spec.budget.bounded() || spec.budget.target) node.set("budget", to_node(spec.budget));
  return spec.declaration != nullptr && node.items.size() == 1
             ? Node::scalar(node.items.front().text)
             : node;
}

}  // namespace

std::string type_name_of(const Declaration& type) {
  return fmt::format("{}{}", type.hidden ? kBuiltInPrefix : "", type.name);
}

Node to_node(const Spec& spec) { return node_of_spec(spec, true); }

Node to_short_node(const Spec& spec) { return node_of_spec(spec, false); }

Node to_node(const Spec::Value& value) {
  return std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, std::vector<Spec>>) {
          Node list = Node::list();
          for (const Spec& item : held) list.items.push_back(to_node(item));
          return list;
        } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
          Node list = Node::list();
          for (const std::string& item : held) list.items.push_back(Node::scalar(item));
          return list;
        } else {
          return Node::scalar(fmt::format("{}", held));
        }
      },
      value);
}

Node target_node(const Budget& budget) {
  const double target = budget.target.value_or(0);
  if (!budget.target_remainder) return to_node(Spec::Value(target));
  return Node::scalar((Decimal::of(target) + Decimal::of(*budget.target_remainder)).text());
}

Node to_node(const Budget& budget) {
  Node node = Node::map();
  if (budget.evaluations)
    node.set("evaluations", Node::scalar(std::to_string(*budget.evaluations)));
  if (budget.seconds) node.set("time", Node::scalar(fmt::format("{}s", *budget.seconds)));
  if (budget.target) node.set("target", target_node(budget));
  if (budget.share) node.set("share", to_node(Spec::Value(*budget.share)));
  if (!budget.stop_at_optimum) node.set("stop_at_optimum", Node::scalar("false"));
  return node;
}

}  // namespace bitclimb
