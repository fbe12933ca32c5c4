#pragma once

#include <array>
#include <bitclimb/random.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels.hpp"

namespace bitclimb::blga {

/// Random 32-bit numbers, made in bulk by vector code: an iteration needs about a hundred.
class Draws {
 public:
  /// Uniform below `bound`, or over all 32 bits for a bound of 0.
  Draws(Random& random, std::uint32_t bound) : bound_(bound) {
    for (std::uint32_t& word : state_) word = static_cast<std::uint32_t>(random.next());
  }

  /// At least `count` fresh numbers. They stay fresh until consume().
  const std::uint32_t* look(std::size_t count) {
    if (next_ + count > buffer_.size()) refill(count);
    return buffer_.data() + next_;
  }
  void consume(std::size_t count) { next_ += count; }

  /// The fresh numbers are the last of these, until the next refill.
  std::span<const std::uint32_t> at_hand() const { return buffer_; }
  std::uint64_t refills() const { return refills_; }

  const std::uint32_t* take(std::size_t count) {
    const std::uint32_t* const numbers = look(count);
    consume(count);
    return numbers;
  }

 private:
  void refill(std::size_t count) {
    buffer_.resize(std::max<std::size_t>(512, (count / kStreams + 1) * kStreams));
    fill_random(state_.data(), bound_, buffer_.data(), buffer_.size());
    next_ = 0;
    ++refills_;
  }

  std::uint32_t bound_;
  std::array<std::uint32_t, 4 * kStreams> state_{};
  Lines<std::uint32_t> buffer_;
  std::size_t next_ = 0;
  std::uint64_t refills_ = 0;
};

}  // namespace bitclimb::blga
