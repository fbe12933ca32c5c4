#pragma once

#include <bitclimb/bits.hpp>
#include <span>
#include <vector>

namespace bitclimb::quadratic {

/// Which bits of a small form are neighbours, as a matrix. The few bits of one move seldom are, and
/// looking up their pairs is quicker than reading their rows.
class AdjacencyBits {
 public:
  /// 0 if the matrix would outgrow the cache. More flips have more pairs than entries in their
  /// rows.
  template <class Form>
  static std::size_t most_flips(const Form& form) {
    constexpr std::size_t kMostBits = 2048;
    const std::size_t size = form.linear.size();
    return size > 0 && size <= kMostBits ? 2 * form.ends.size() / size : 0;
  }

  template <class Form>
  explicit AdjacencyBits(const Form& form)
      : stride_((form.linear.size() + 63) / 64), words_(stride_ * form.linear.size()) {
    for (std::size_t bit = 0; bit < form.linear.size(); ++bit) {
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
        words_[bit * stride_ + form.ends[e] / 64] |= 1ULL << form.ends[e] % 64;
      }
    }
  }

  bool joins_any(Index bit, std::span<const Index> others) const {
    const std::uint64_t* const row = &words_[bit * stride_];
    std::uint64_t any = 0;
    for (const Index other : others) any |= row[other / 64] >> other % 64;
    return any % 2 == 1;
  }

 private:
  std::size_t stride_;
  std::vector<std::uint64_t> words_;
};

}  // namespace bitclimb::quadratic
