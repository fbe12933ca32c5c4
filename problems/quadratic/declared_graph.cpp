#include "declared_graph.hpp"

#include <algorithm>

namespace bitclimb::quadratic {

int DeclaredGraph::rank_as_weight(std::string_view attribute) const {
  if (!options_.weight.empty()) return static_cast<int>(attribute == options_.weight);
  if (attribute == "weight") return 3;
  const std::string name = in_lower_case(attribute);
  // Newman's networks call it `value`.
  return name == "weight" ? 2 : static_cast<int>(name == "value");
}

void DeclaredGraph::add_node(std::string_view id, std::string label, std::size_t line) {
  ids_.mention(id);
  labels_.push_back(std::move(label));
  items_.push_back({static_cast<std::uint32_t>(line), true, 0});
}

void DeclaredGraph::add_edge(std::string_view source, std::string_view target,
                             const Decimal& weight, int rank, std::size_t line) {
  ids_.mention(source);
  ids_.mention(target);
  weights_.add(weight);
  items_.push_back({static_cast<std::uint32_t>(line), false, static_cast<std::uint8_t>(rank)});
  best_rank_ = std::max(best_rank_, rank);
}

void DeclaredGraph::pass_over(std::string_view attribute) {
  if (passed_over_.empty()) passed_over_ = attribute;
}

bool DeclaredGraph::are_labels_distinct() const {
  Labels distinct;
  for (const std::string& label : labels_) {
    if (label.empty()) return false;
    distinct.mention(label);
  }
  return std::move(distinct).take().names.size() == labels_.size();
}

Terms DeclaredGraph::take_terms() {
  constexpr Index kUndeclared = -1;
  const Labels::Numbered ids = std::move(ids_).take();
  const bool has_labels = are_labels_distinct();
  std::vector<Index> bits(ids.names.size(), kUndeclared);
  Terms terms{.weights = std::move(weights_), .names = std::move(labels_)};
  auto id = ids.mentions.begin();
  for (const Item& item : items_) {
    if (item.is_node) {
      if (bits[*id] != kUndeclared)
        text_.fail(item.line, "a second node has the id " + quote(ids.names[*id]));
      if (!has_labels) terms.names[terms.size] = ids.names[*id];
      bits[*id] = static_cast<Index>(terms.size++);
    }
    id += item.is_node ? 1 : 2;
  }
  reserve_large(terms.pairs, terms.weights.size());
  id = ids.mentions.begin();
  for (const Item& item : items_) {
    const auto next_bit = [&] {
      if (bits[*id] == kUndeclared)
        text_.fail(item.line, "no node has the id " + quote(ids.names[*id]));
      return bits[*id++];
    };
    const Index first = next_bit();
    if (item.is_node) continue;
    terms.pairs.push_back({first, next_bit()});
    if (item.rank != 0 && item.rank != best_rank_) {
      text_.fail(item.line,
                 "this edge names its weight otherwise than others do; call them all weight");
    }
  }
  return terms;
}

std::unique_ptr<Problem> DeclaredGraph::finish(bool is_directed) && {
  Terms terms = take_terms();
  if (terms.size == 0) text_.fail(0, "it has no nodes");
  if (best_rank_ == 0 && options_.weight != kNoWeight) {
    if (!options_.weight.empty())
      text_.fail(0, "--weight: no edge has the attribute " + quote(options_.weight));
    if (!passed_over_.empty()) text_.fail(0, advise_on_weight(passed_over_));
  }
  if (is_directed) return finish_arcs(text_, std::move(terms), options_);
  return quadratic::finish(text_, std::move(terms), options_.sense.value_or(Sense::max));
}

}  // namespace bitclimb::quadratic
