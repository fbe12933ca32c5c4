#pragma once

#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <bitclimb/sparse.hpp>
#include <cmath>
#include <limits>

#include "kernels.hpp"

namespace bitclimb::walks {

/// The problem's quadratic form. Rejects any other problem.
const QuadraticForm& form_for(const Parameters& p);
/// Whether twice any loss fits in 32 bits, which doubles the speed of the kernels.
bool is_narrow(const QuadraticForm& form);

void declare_compound_annealing(Registry& registry);
void declare_quadratic_tabu(Registry& registry);
void declare_tree_descent(Registry& registry);

enum class Among { all, allowed };

/// One solution of a form, with twice what each flip would lose. No digit of the form is dropped,
/// so its weights may be on several scales.
template <class Number>
class Position {
 public:
  static constexpr Number kHighest = std::numeric_limits<Number>::max();

  /// At all zeros.
  Position(const QuadraticForm& form, Run& run)
      : form_(form),
        length_((form.size() + kLanes - 1) / kLanes * kLanes),
        is_dense_(kEntriesInAStep * form.ends.size() > form.size() * length_),
        bits_(form.size()),
        losses_(length_, kHighest),
        ways_(length_, 1),
        bars_(length_, -kHighest) {
    reserve_large(couplings_, is_dense_ ? form.size() * length_ : form.ends.size());
    for (Index bit = 0; bit < form.size(); ++bit) {
      // It outlasts a short turn, since it would have to start again in the next.
      if (bit % kBitsBetweenLooks == 0 && run.is_out_of_time()) throw Stop();
      couplings_.resize(is_dense_ ? (bit + 1) * length_ : form.offsets[bit + 1]);
      double gain = form.linear[bit];
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
        gain += form.weights[e];
        couplings_[is_dense_ ? bit * length_ + form.ends[e] : e] =
            static_cast<Number>(4 * form.weights[e]);
      }
      losses_[bit] = static_cast<Number>(-2 * gain);
    }
  }

  bool is_dense() const { return is_dense_; }
  const Bits& bits() const { return bits_; }
  /// Twice what the form has lost since all zeros.
  double cost() const { return cost_; }
  Number loss(Index bit) const { return losses_[bit]; }
  bool is_barred(Index bit) const { return bars_[bit] == kHighest; }
  void set_barred(Index bit, bool is_barred) { bars_[bit] = is_barred ? kHighest : -kHighest; }
  /// About as many candidates as another search prices in the time of a flip.
  std::uint64_t work_of_flip(Index bit) const {
    return 2 + (is_dense_ ? length_ / kEntriesInAStep : form_.degree(bit)) / 3;
  }

  Least<Number> scan() { return kernels_.add_and_scan(arrays(), nullptr, 0); }
  /// Which is hardly slower than the flip alone, where the form is dense.
  Least<Number> flip_and_scan(Index bit) {
    if (!is_dense_) {
      flip(bit);
      return scan();
    }
    return kernels_.add_and_scan(arrays(), &couplings_[bit * length_], turn(bit));
  }
  /// Of a form that is not dense. It tells `gains` of each other bit whose flip would now gain.
  template <class Gains>
  void flip(Index bit, Gains gains) {
    const Number way = turn(bit);
    const Index* const ends = form_.ends.data();
    const Number* const couplings = couplings_.data();
    const Number* const ways = ways_.data();
    Number* const losses = losses_.data();
    for (std::size_t e = form_.offsets[bit], last = form_.offsets[bit + 1]; e < last; ++e) {
      const Index other = ends[e];
      losses[other] += way * ways[other] * couplings[e];
      if (losses[other] < 0) gains(other);
    }
  }
  void flip(Index bit) {
    if (is_dense_) {
      flip_and_scan(bit);
    } else {
      flip(bit, [](Index /*other*/) {});
    }
  }

  /// A bit with a loss that scan() gave; of several, one at random.
  Index find(Number loss, Among among, Random& random) {
    Arrays<Number> searched = arrays();
    if (among == Among::all) searched.bars = nullptr;
    return static_cast<Index>(
        kernels_.find(searched, loss, kLanes * random.below(length_ / kLanes)));
  }

  void move_to(const Bits& x, Run& run) {
    find_differences(bits_, x, differences_);
    for (const Index bit : differences_) {
      run.stop_if_due();
      flip(bit);
    }
  }

  /// Marks the place that undo() returns to.
  void mark() {
    if (is_dense_) marked_losses_ = losses_;
    marked_cost_ = cost_;
  }
  /// Takes back the flips since then.
  void undo(std::span<const Index> flips) {
    if (!is_dense_) {
      for (const Index bit : flips) flip(bit);
      return;
    }
    for (const Index bit : flips) {
      bits_.flip(bit);
      ways_[bit] = -ways_[bit];
    }
    losses_ = marked_losses_;
    cost_ = marked_cost_;
  }

 private:
  /// Vector code gets through this many entries of a whole row in the time of one from a list.
  static constexpr std::size_t kEntriesInAStep = 32 / sizeof(Number);
  /// A look at the clock takes as long as some dozens of entries.
  static constexpr Index kBitsBetweenLooks = 64;

  Arrays<Number> arrays() { return {losses_.data(), ways_.data(), bars_.data(), length_}; }

  /// Flips the bit alone, and returns the way that it went.
  Number turn(Index bit) {
    bits_.flip(bit);
    cost_ += static_cast<double>(losses_[bit]);
    losses_[bit] = -losses_[bit];
    return std::exchange(ways_[bit], -ways_[bit]);
  }

  const QuadraticForm& form_;
  Kernels<Number> kernels_ = Kernels<Number>::chosen();
  std::size_t length_;
  bool is_dense_;
  /// A whole matrix, or parallel to the form's weights.
  std::vector<Number> couplings_;
  Bits bits_;
  double cost_ = 0;
  std::vector<Number> losses_;
  std::vector<Number> ways_;
  std::vector<Number> bars_;
  std::vector<Number> marked_losses_;
  double marked_cost_ = 0;
  std::vector<Index> differences_;
};

/// A walk over the narrowest numbers that the form allows, which is made when it is first wanted.
template <class Narrow, class Wide>
class NarrowestWalk {
 public:
  explicit NarrowestWalk(const QuadraticForm& form) : form_(form) {}

  template <class Use>
  void visit(Run& run, Use use) {
    if (!narrow_ && !wide_) {
      if (is_narrow(form_)) {
        narrow_ = std::make_unique<Narrow>(form_, run);
      } else {
        wide_ = std::make_unique<Wide>(form_, run);
      }
    }
    narrow_ ? use(*narrow_) : use(*wide_);
  }

 private:
  const QuadraticForm& form_;
  std::unique_ptr<Narrow> narrow_;
  std::unique_ptr<Wide> wide_;
};

}  // namespace bitclimb::walks
