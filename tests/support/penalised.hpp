// QUBOs that are built from rows, and valued without bitclimb.
#pragma once

#include <map>
#include <numeric>

#include "support/test.hpp"

namespace bitclimb::testing {

/// To be minimised.
class Penalised {
 public:
  using Row = std::vector<std::pair<Index, std::int64_t>>;
  enum class Written { bits, spins, cut };

  explicit Penalised(Index size) : size_(size) {
    for (Index bit = 0; bit < size; ++bit) add(bit, bit, 0);
  }

  Index size() const { return size_; }

  void add(Index first, Index second, std::int64_t weight) {
    terms_[{std::min(first, second), std::max(first, second)}] += weight;
  }
  void add_linear(Index bits, std::int64_t least, Index spread, Random& random) {
    for (Index bit = 0; bit < bits; ++bit) add(bit, bit, least + random.below(spread));
  }
  void equal(const Row& row, std::int64_t total, std::int64_t penalty) {
    for (const auto& own : row) {
      add(own.first, own.first, -2 * penalty * own.second * total);
      for (const auto& other : row)
        add(own.first, other.first, penalty * own.second * other.second);
    }
  }
  /// Of `count` bits, from `first` in steps of `stride`.
  void choose(std::int64_t total, Index first, Index count, Index stride, std::int64_t penalty) {
    Row row;
    for (Index k = 0; k < count; ++k) row.emplace_back(first + k * stride, 1);
    equal(row, total, penalty);
  }

  Penalised shuffled(Random& random) const {
    const std::vector<Index> place = random.permutation(size_);
    Penalised other(size_);
    for (const auto& [pair, weight] : terms_)
      other.add(place[pair.first], place[pair.second], weight);
    return other;
  }

  double value(const Bits& x) const {
    std::int64_t total = 0;
    for (const auto& [pair, weight] : terms_) total += x[pair.first] && x[pair.second] ? weight : 0;
    return static_cast<double>(total);
  }

  /// Over spins it is four times as large. As a cut it is twice as large, negated, and has one more
  /// vertex, the last.
  std::shared_ptr<Problem> problem(Written written = Written::bits) const {
    auto terms = terms_;
    for (const auto& [pair, weight] : terms_) {
      if (written == Written::bits) break;
      terms[{pair.first, pair.first}] += weight;
      if (pair.first != pair.second) terms[{pair.second, pair.second}] += weight;
    }
    std::string text = written == Written::cut    ? fmt::format("{} {}\n", size_ + 1, terms.size())
                       : written == Written::bits ? "# vartype=BINARY\n"
                                                  : "# vartype=SPIN\n";
    for (const auto& [pair, weight] : terms) {
      if (written != Written::cut) {
        text += fmt::format("{} {} {}\n", pair.first, pair.second, weight);
      } else if (pair.first == pair.second) {
        text += fmt::format("{} {} {}\n", pair.first + 1, size_ + 1, -weight);
      } else {
        text += fmt::format("{} {} {}\n", pair.first + 1, pair.second + 1, weight);
      }
    }
    return read_text(text);
  }

 private:
  Index size_;
  std::map<std::pair<Index, Index>, std::int64_t> terms_;
};

/// Cities round a circle, on which the shortest tour costs 10 for each.
inline Penalised circular_tour(Index cities, std::int64_t penalty) {
  Penalised qubo(cities * cities);
  for (Index k = 0; k < cities; ++k) {
    qubo.choose(1, k * cities, cities, 1, penalty);
    qubo.choose(1, k, cities, cities, penalty);
  }
  for (Index bit = 0; bit < qubo.size(); ++bit) {
    for (Index way = 1; way < cities; ++way) {
      const Index next = (bit / cities + way) % cities * cities + (bit + 1) % cities;
      qubo.add(bit, next, 7 + (3 * std::int64_t{std::min(way, cities - way)}));
    }
  }
  return qubo;
}

/// Each edge joins two of the planted colours.
inline Penalised planted_colouring(Index vertices, Index colours, Index edges, std::int64_t penalty,
                                   Random& random) {
  Penalised qubo(vertices * colours);
  for (Index k = 0; k < vertices; ++k) qubo.choose(1, k * colours, colours, 1, penalty);
  for (const Index pair : random.permutation(std::size_t{vertices} * vertices)) {
    const Index first = pair / vertices;
    const Index second = pair % vertices;
    if (edges == 0 || first >= second || first % colours == second % colours) continue;
    --edges;
    for (Index k = 0; k < colours; ++k) qubo.add(first * colours + k, second * colours + k, 1);
  }
  return qubo;
}

/// Rows of any kind and weight that overlap at random, so that many are misread.
inline Penalised random_rows(Index size, Random& random) {
  Penalised qubo(size);
  qubo.add_linear(size, -9, 19, random);
  for (Index pairs = random.below(2) * size; pairs > 0; --pairs) {
    qubo.add(random.below(size), random.below(size), std::int64_t{random.below(9)} - 4);
  }
  std::vector<Index> bits;
  for (Index rows = 1 + random.below(5); rows > 0; --rows) {
    const std::int64_t penalty = std::int64_t{1} << random.below(24);
    const Index kind = random.below(4);
    random.sample(size, 2 + random.below(size - 1), bits);
    Penalised::Row row;
    for (const Index bit : bits)
      row.emplace_back(bit, kind < 2 ? 1 : std::int64_t{random.below(12)} - 3);
    if (kind > 0) qubo.equal(row, random.below(2 * bits.size()), penalty);
    for (std::size_t k = 1; kind == 0 && k < bits.size(); ++k)
      qubo.add(bits[k - 1], bits[k], penalty);
  }
  return qubo;
}

}  // namespace bitclimb::testing
