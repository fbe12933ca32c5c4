#pragma once

#include <bitclimb/numbers.hpp>
#include <string>
#include <vector>

namespace bitclimb::quadratic {

/// The terms of an objective, as a file or a generator lists them.
struct Terms {
  /// What a term (i, j, w) adds to the value.
  enum class Meaning {
    cut,      ///< w if bits i and j differ.
    product,  ///< w x_i x_j, which is w x_i when i = j.
    spin      ///< w s_i s_j, or w s_i when i = j, where s = 2x - 1.
  };
  struct Pair {
    Index from;
    Index to;

    bool is_diagonal() const { return from == to; }
  };

  Meaning meaning = Meaning::cut;
  std::size_t size = 0;
  std::vector<Pair> pairs{};
  /// One for each pair. One more, at the end, is a constant.
  Numbers weights{};
  /// Of the bits, if they have any.
  std::vector<std::string> names{};
  /// Whether each weight off the diagonal is twice the number in the file.
  bool is_doubled = false;

  void add(Index from, Index to, const Decimal& weight) {
    pairs.push_back({from, to});
    weights.add(weight);
  }
  void add_double(Index from, Index to, double weight) {
    pairs.push_back({from, to});
    weights.add_double(weight);
  }

  /// Drops each term whose position `is_dropped`.
  template <class IsDropped>
  void drop(IsDropped is_dropped) {
    Numbers kept;
    kept.reserve(pairs.size());
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      if (is_dropped(k)) continue;
      pairs[kept.size()] = pairs[k];
      kept.add(weights[k]);
    }
    pairs.resize(kept.size());
    weights = std::move(kept);
  }
};

}  // namespace bitclimb::quadratic
