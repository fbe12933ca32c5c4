#pragma once

#include <bitclimb/labels.hpp>

#include "reading.hpp"

namespace bitclimb::quadratic {

/// The most levels of brackets or elements in a file.
inline constexpr std::size_t kMostDepth = 100;

/// A graph whose file declares nodes by id, and edges between those, in any order.
class DeclaredGraph {
 public:
  /// Both must outlive it.
  DeclaredGraph(const Text& text, const ReadOptions& options) : text_(text), options_(options) {}

  /// How good a name an edge's attribute has for its weight: 0 for none, and the higher the better.
  int rank_as_weight(std::string_view attribute) const;

  /// `label` may be empty.
  void add_node(std::string_view id, std::string label, std::size_t line);
  /// `rank` is that of the attribute that gave the weight, and 0 if none did.
  void add_edge(std::string_view source, std::string_view target, const Decimal& weight, int rank,
                std::size_t line);
  /// An attribute of edges that holds numbers, and is not read.
  void pass_over(std::string_view attribute);

  /// The bits are the nodes in order, named by their labels if those are all different.
  std::unique_ptr<Problem> finish(bool is_directed) &&;

 private:
  struct Item {
    std::uint32_t line;
    bool is_node;
    std::uint8_t rank;
  };

  Terms take_terms();
  bool are_labels_distinct() const;

  const Text& text_;
  const ReadOptions& options_;
  Labels ids_;
  std::vector<Item> items_;
  std::vector<std::string> labels_;
  Numbers weights_;
  int best_rank_ = 0;
  std::string passed_over_;
};

}  // namespace bitclimb::quadratic
