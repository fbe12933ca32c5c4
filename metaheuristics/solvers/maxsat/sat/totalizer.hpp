#pragma once

#include "oracle.hpp"

namespace bitclimb::sat {

/// Counts the true ones among some literals, in clauses: the totalizer of Bailleux and Boufkhad
/// (2003), grown only as far as it is asked to (Martins, Joshi, Manquinho and Lynce, 2014).
class Totalizer {
 public:
  explicit Totalizer(std::span<const Literal> inputs) { add_node(inputs); }

  std::size_t size() const { return nodes_.back().size; }
  /// A literal that is true if at least so many are, from 1 to size().
  Literal at_least(std::size_t count, Oracle& oracle) {
    grow(nodes_.size() - 1, count, oracle);
    return nodes_.back().outputs[count - 1];
  }

 private:
  struct Node {
    std::size_t size;
    std::vector<Literal> outputs;
    std::size_t left = 0;
    std::size_t right = 0;
  };

  std::size_t add_node(std::span<const Literal> inputs) {
    Node node{inputs.size(), {}};
    if (inputs.size() == 1) {
      node.outputs = {inputs[0]};
    } else {
      node.left = add_node(inputs.first(inputs.size() / 2));
      node.right = add_node(inputs.subspan(inputs.size() / 2));
    }
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
  }

  void grow(std::size_t at, std::size_t count, Oracle& oracle) {
    Node& node = nodes_[at];
    count = std::min(count, node.size);
    if (node.outputs.size() >= count) return;
    grow(node.left, count, oracle);
    grow(node.right, count, oracle);
    const std::vector<Literal>& left = nodes_[node.left].outputs;
    const std::vector<Literal>& right = nodes_[node.right].outputs;
    while (node.outputs.size() < count) {
      const Literal output = node.outputs.emplace_back(oracle.new_variable());
      const std::size_t sum = node.outputs.size();
      if (sum <= left.size()) oracle.add_clause({-left[sum - 1], output});
      if (sum <= right.size()) oracle.add_clause({-right[sum - 1], output});
      for (std::size_t own = 1; own < sum && own <= left.size(); ++own) {
        if (sum - own > right.size()) continue;
        oracle.add_clause({-left[own - 1], -right[sum - own - 1], output});
      }
    }
  }

  /// Each after its children.
  std::vector<Node> nodes_;
};

}  // namespace bitclimb::sat
