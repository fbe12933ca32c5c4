#pragma once

#include <algorithm>
#include <array>
#include <bitclimb/bits.hpp>
#include <bitclimb/memory.hpp>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace bitclimb {

/// That many default values, for reading in a random order, which in large pages is far quicker.
template <class T>
std::vector<T> large_vector(std::size_t size) {
  std::vector<T> made;
  reserve_large(made, size);
  made.resize(size);
  return made;
}

/// Many lists in one array, such as the neighbours of each vertex: a sparse matrix without values.
template <class Item>
struct Lists {
  /// List k is items offsets[k] to offsets[k + 1] - 1.
  std::vector<std::uint32_t> offsets{0};
  std::vector<Item> items{};

  std::size_t size() const { return offsets.size() - 1; }
  std::span<const Item> operator[](std::size_t k) const {
    return {items.data() + offsets[k], items.data() + offsets[k + 1]};
  }
  /// Completes a list of the items that have been added since the last.
  void end_list() { offsets.push_back(static_cast<std::uint32_t>(items.size())); }

  /// As Sparse::gather(), with a function that takes a list's number and an item.
  template <class List>
  static Lists gather(std::size_t lists, List list) {
    Lists made{large_vector<std::uint32_t>(lists + 2)};
    list([&](std::size_t k, const Item& /*item*/) { ++made.offsets[k + 2]; });
    std::partial_sum(made.offsets.begin(), made.offsets.end(), made.offsets.begin());
    made.items = large_vector<Item>(made.offsets.back());
    list([&](std::size_t k, const Item& item) { made.items[made.offsets[k + 1]++] = item; });
    made.offsets.pop_back();
    return made;
  }
};

/// A sparse matrix, as lines that are its rows or its columns:
///
///     for (const auto [bit, coefficient] : matrix[row]) ...
template <class Value>
struct Sparse {
  struct Entry {
    Index index;
    Value value;
  };

  struct Line {
    struct Iterator {
      const Index* index;
      const Value* value;

      Entry operator*() const { return {*index, *value}; }
      void operator++() {
        ++index;
        ++value;
      }
      bool operator!=(const Iterator& other) const { return index != other.index; }
    };

    std::span<const Index> indices;
    std::span<const Value> values;

    std::size_t size() const { return indices.size(); }
    bool empty() const { return indices.empty(); }
    Iterator begin() const { return {indices.data(), values.data()}; }
    Iterator end() const { return {indices.data() + size(), nullptr}; }
  };

  /// Line k is entries offsets[k] to offsets[k + 1] - 1 of `indices` and `values`.
  std::vector<std::uint32_t> offsets{0};
  std::vector<Index> indices{};
  std::vector<Value> values{};

  /// The number of lines.
  std::size_t size() const { return offsets.size() - 1; }
  std::size_t entries() const { return indices.size(); }
  Line operator[](std::size_t k) const {
    const std::size_t length = offsets[k + 1] - offsets[k];
    return {{indices.data() + offsets[k], length}, {values.data() + offsets[k], length}};
  }

  void reserve(std::size_t count) {
    reserve_large(indices, count);
    reserve_large(values, count);
  }
  /// Adds to the line that the next end_line() completes.
  void add(Index index, Value value) {
    indices.push_back(index);
    values.push_back(value);
  }
  void end_line() { offsets.push_back(static_cast<std::uint32_t>(entries())); }
  void clear() {
    offsets.resize(1);
    indices.clear();
    values.clear();
  }

  /// Gathers entries that come in any order. `list` is called twice, with a function to which it
  /// passes the line, index and value of each. Within a line, they keep that order.
  template <class List>
  static Sparse gather(std::size_t lines, List list) {
    Sparse made;
    made.offsets = large_vector<std::uint32_t>(lines + 2);
    list([&](std::size_t line, Index /*index*/, const Value& /*value*/) {
      ++made.offsets[line + 2];
    });
    std::partial_sum(made.offsets.begin(), made.offsets.end(), made.offsets.begin());
    made.reserve(made.offsets.back());
    made.indices.resize(made.offsets.back());
    made.values.resize(made.offsets.back());
    // Each entry is written some entries after its place is known, when that memory has arrived.
    constexpr std::size_t kDelay = 32;
    std::array<std::pair<std::uint32_t, Entry>, kDelay> waiting{};
    std::size_t count = 0;
    const auto write = [&](const std::pair<std::uint32_t, Entry>& placed) {
      made.indices[placed.first] = placed.second.index;
      made.values[placed.first] = placed.second.value;
    };
    list([&](std::size_t line, Index index, const Value& value) {
      const std::uint32_t at = made.offsets[line + 1]++;
      __builtin_prefetch(made.indices.data() + at, 1);
      __builtin_prefetch(made.values.data() + at, 1);
      if (count >= kDelay) write(waiting[count % kDelay]);
      waiting[count++ % kDelay] = {at, {index, value}};
    });
    for (std::size_t k = 0; k < std::min(count, kDelay); ++k) write(waiting[k]);
    made.offsets.pop_back();
    return made;
  }

  /// With a line for each index below `width`, whose own indices rise.
  Sparse transposed(std::size_t width) const {
    return gather(width, [&](auto put) {
      for (Index k = 0; k < size(); ++k) {
        for (const Entry entry : (*this)[k]) put(entry.index, k, entry.value);
      }
    });
  }
};

}  // namespace bitclimb
