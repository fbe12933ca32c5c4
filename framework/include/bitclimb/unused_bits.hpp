/// For a problem in which most bits have no effect, such as a formula that numbers its variables
/// sparsely. Time and memory then depend on the bits that are used.
#pragma once

#include <bitclimb/problem.hpp>
#include <memory>
#include <vector>

namespace bitclimb {

/// A run searches `compact` in place of the problem that offers this view. The unused bits of its
/// answer are 0.
struct UnusedBits : View {
  std::unique_ptr<Problem> compact;
  /// For each bit of `compact`, its position among all `size` bits.
  std::vector<Index> positions;
  std::size_t size = 0;

  Bits project(const Bits& full) const;
  Bits expand(const Bits& used) const;
};

/// A problem of `size` bits, of which `compact` sees those at `positions`.
std::unique_ptr<Problem> with_unused_bits(std::unique_ptr<Problem> compact,
                                          std::vector<Index> positions, std::size_t size);

/// The problem that a run of `problem` searches.
inline const Problem& without_unused_bits(const Problem& problem) {
  const auto* const unused = problem.view<UnusedBits>();
  return *(unused != nullptr ? unused->compact.get() : &problem);
}

}  // namespace bitclimb
