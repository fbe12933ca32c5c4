#pragma once

#include <bitclimb/error.hpp>
#include <bitclimb/labels.hpp>
#include <bitclimb/memory.hpp>

#include "terms.hpp"

namespace bitclimb::quadratic {

/// pandas writes the vertex 2 as 2.0 in a column of floats. Where a file has both, this makes them
/// one vertex, in the place of the first.
void join_float_spellings(Labels::Numbered& numbered);

/// Gathers edges between named vertices, which it numbers in order of first mention.
class NamedTerms {
 public:
  explicit NamedTerms(bool accents_match) : labels_(accents_match) {}

  void add(std::string_view from, std::string_view to, const Decimal& weight) {
    labels_.mention(from);
    labels_.mention(to);
    weights_.add(weight);
  }

  Terms take(const Text& text) && {
    Labels::Numbered numbered = std::move(labels_).take();
    if (!numbered.respelled.empty()) {
      warn(fmt::format(
          "{}: {} is written with composed and with separate accents, and is one vertex",
          text.name(), quote(numbered.respelled)));
    }
    join_float_spellings(numbered);
    Terms terms{.size = numbered.names.size(),
                .weights = std::move(weights_),
                .names = std::move(numbered.names)};
    reserve_large(terms.pairs, terms.weights.size());
    for (std::size_t k = 0; k < numbered.mentions.size(); k += 2) {
      terms.pairs.push_back({numbered.mentions[k], numbered.mentions[k + 1]});
    }
    return terms;
  }

 private:
  Labels labels_;
  Numbers weights_;
};

}  // namespace bitclimb::quadratic
