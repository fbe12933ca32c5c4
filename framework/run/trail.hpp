#pragma once

#include <bitclimb/bits.hpp>
#include <span>
#include <utility>
#include <vector>

namespace bitclimb {

/// The bits of a run's current solution, with its latest flips. The flips let a Snapshot catch up
/// in time proportional to the moves made since, so keeping the best is cheap on long strings.
class Trail {
 public:
  const Bits& bits() const { return bits_; }

  void assign(const Bits& bits) {
    bits_ = bits;
    forget();
  }
  void flip(Index bit) {
    bits_.flip(bit);
    if (flips_.size() >= bits_.words().size() / 8) {
      forget();  // A plain copy is now as quick.
    } else {
      flips_.push_back(bit);
    }
  }
  /// Calls `use` on the bits with some flipped, and then puts them back.
  template <class Use>
  auto with_flipped(std::span<const Index> flips, Use use) {
    struct Restore {
      Bits& bits;
      std::span<const Index> flips;
      ~Restore() { bits.flip(flips); }
    } const restore{bits_, flips};
    bits_.flip(flips);
    return use(std::as_const(bits_));
  }

  class Snapshot {
   public:
    const Bits& bits() const { return bits_; }

    void take(const Bits& bits) {
      bits_ = bits;
      epoch_ = 0;
    }
    /// Becomes the trail's bits with `extra` flipped.
    void take(const Trail& trail, std::span<const Index> extra) {
      if (epoch_ == trail.epoch_) {
        bits_.flip(extra_);
        bits_.flip(std::span(trail.flips_).subspan(seen_));
      } else {
        bits_ = trail.bits_;
      }
      bits_.flip(extra);
      extra_.assign(extra.begin(), extra.end());
      epoch_ = trail.epoch_;
      seen_ = trail.flips_.size();
    }

   private:
    Bits bits_;
    std::vector<Index> extra_;
    std::uint64_t epoch_ = 0;
    std::size_t seen_ = 0;
  };

 private:
  void forget() {
    flips_.clear();
    ++epoch_;
  }

  Bits bits_;
  std::vector<Index> flips_;
  std::uint64_t epoch_ = 1;
};

}  // namespace bitclimb
