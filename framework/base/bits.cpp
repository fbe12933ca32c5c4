#include <bitclimb/bits.hpp>
#include <bitclimb/error.hpp>

namespace bitclimb {

Bits Bits::parse(std::string_view text) {
  Bits bits(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '0' && text[i] != '1') {
      throw InputError("character {} of the solution is not 0 or 1", i + 1);
    }
    bits.set(i, text[i] == '1');
  }
  return bits;
}

std::size_t Bits::count() const {
  std::size_t ones = 0;
  for (const std::uint64_t word : words_) ones += std::popcount(word);
  return ones;
}

std::string Bits::to_string() const {
  std::string text(size_, '0');
  for (std::size_t i = 0; i < size_; ++i) text[i] = (*this)[i] ? '1' : '0';
  return text;
}

std::size_t distance(const Bits& a, const Bits& b) {
  std::size_t differences = 0;
  for (std::size_t w = 0; w < a.words().size(); ++w) {
    differences += std::popcount(a.words()[w] ^ b.words()[w]);
  }
  return differences;
}

void find_differences(const Bits& a, const Bits& b, std::vector<Index>& positions) {
  positions.clear();
  const auto first = a.words();
  const auto second = b.words();
  for (std::size_t w = 0; w < first.size(); ++w) {
    for (std::uint64_t left = first[w] ^ second[w]; left != 0; left &= left - 1) {
      positions.push_back(static_cast<Index>(64 * w + std::countr_zero(left)));
    }
  }
}

}  // namespace bitclimb
