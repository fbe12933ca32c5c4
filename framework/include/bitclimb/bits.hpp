#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bitclimb {

/// The position of a bit, from 0.
using Index = std::uint32_t;

/// A packed string of bits. Positions are not checked.
class Bits {
 public:
  Bits() = default;
  /// All zeros.
  explicit Bits(std::size_t size) : size_(size), words_((size + 63) / 64) {}
  /// From text such as "0110", whose first character is bit 0. Throws InputError.
  static Bits parse(std::string_view text);

  std::size_t size() const { return size_; }
  bool operator[](std::size_t i) const { return ((words_[i / 64] >> (i % 64)) & 1) != 0; }
  void flip(std::size_t i) { words_[i / 64] ^= std::uint64_t{1} << (i % 64); }
  void flip(std::span<const Index> positions) {
    for (const Index i : positions) flip(i);
  }
  void set(std::size_t i, bool value) {
    words_[i / 64] ^= static_cast<std::uint64_t>((*this)[i] != value) << (i % 64);
  }

  /// The number of ones.
  std::size_t count() const;
  std::string to_string() const;

  /// Bit i is bit i % 64 of word i / 64. Bits past size() are zero and must stay so.
  std::span<const std::uint64_t> words() const { return words_; }
  std::span<std::uint64_t> words() { return words_; }

  bool operator==(const Bits&) const = default;

 private:
  std::size_t size_ = 0;
  std::vector<std::uint64_t> words_;
};

/// Calls `visit(position)` for each 1 of a word whose lowest bit is at position `first`.
template <class Visit>
void for_each_one(std::uint64_t word, std::size_t first, Visit&& visit) {
  for (; word != 0; word &= word - 1) visit(static_cast<Index>(first + std::countr_zero(word)));
}
template <class Visit>
void for_each_one(const Bits& x, Visit visit) {
  for (std::size_t w = 0; w < x.words().size(); ++w) for_each_one(x.words()[w], 64 * w, visit);
}

/// The Hamming distance between two strings of one size.
std::size_t distance(const Bits& a, const Bits& b);

/// Replaces `positions` with those at which two strings of one size differ, in rising order.
void find_differences(const Bits& a, const Bits& b, std::vector<Index>& positions);

}  // namespace bitclimb
