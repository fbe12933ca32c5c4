#pragma once

#include <bitclimb/assertion.hpp>
#include <bitclimb/constraints.hpp>
#include <bitclimb/detail/field_kernels.hpp>
#include <bitclimb/parameters.hpp>
#include <bitclimb/toolkit/poll.hpp>
#include <bitclimb/views.hpp>
#include <limits>

namespace bitclimb {

/// That of the problem which a component is being made for. It rejects a problem that has none.
inline const QuadraticForm& quadratic_form_for(const Parameters& parameters) {
  return parameters.view<QuadraticForm>("a quadratic problem, such as Max-Cut or QUBO");
}

/// Whether LocalFields<std::int32_t> can hold the form, which doubles the speed of its vector code.
bool fits_in_32_bits(const QuadraticForm& form);

/// One solution of a quadratic objective, with the change of cost that each flip would make.
/// Reading such a delta is one load. A flip updates the deltas of its neighbours, in vector code if
/// the objective is dense. `Number` is double or std::int32_t, and no digit is lost in either.
template <class Number = double>
class LocalFields {
 public:
  /// The cost is the form's value, negated; in integers it is twice that. Both constructors start
  /// at all zeros, and their argument must outlive the object.
  explicit LocalFields(const QuadraticForm& form, const Poll& poll = {});
  /// For costs without products.
  explicit LocalFields(const Costs& costs, const Poll& poll = {});

  const Bits& bits() const { return bits_; }
  double cost() const { return cost_; }
  Number delta(Index bit) const { return deltas_[bit]; }
  /// What a flip adds to the bit: 1 or -1.
  Number way(Index bit) const { return ways_[bit]; }
  /// Of flipping several distinct bits together.
  Number delta(std::span<const Index> flips);

  bool is_dense() const { return is_dense_; }
  /// The bits whose deltas a flip changes.
  std::span<const Index> neighbours(Index bit) const {
    return offsets_.empty() ? ends_
                            : ends_.subspan(offsets_[bit], offsets_[bit + 1] - offsets_[bit]);
  }
  /// What to charge for a flip: as many candidates as a search evaluates in its time.
  std::uint64_t work_of_flip(Index bit) const {
    return 2 + (is_dense_ ? deltas_.size() / kEntriesInAStep : neighbours(bit).size()) / 3;
  }

  /// Calls `visit(neighbour)` for each neighbour, once that has its new delta.
  template <class Visit>
  void flip(Index bit, Visit visit) {
    if (is_dense_) {
      flip_and_scan(bit);
      for (const Index other : neighbours(bit)) visit(other);
      return;
    }
    const Number step = flip_alone(bit);
    if (offsets_.empty()) return;
    const Index* const ends = ends_.data();
    const Number* const couplings = couplings_.data();
    const Number* const ways = ways_.data();
    Number* const deltas = deltas_.data();
    for (std::size_t e = offsets_[bit], last = offsets_[bit + 1]; e < last; ++e) {
      deltas[ends[e]] += step * ways[ends[e]] * couplings[e];
      visit(ends[e]);
    }
    BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
  }
  void flip(Index bit) {
    flip(bit, [](Index /*neighbour*/) {});
  }
  /// Flips the bits that differ, and calls `after(bit)` after each. That may throw.
  template <class After>
  void move_to(const Bits& x, After after) {
    find_differences(bits_, x, differences_);
    for (const Index bit : differences_) {
      flip(bit);
      after(bit);
    }
  }
  void move_to(const Bits& x) {
    move_to(x, [](Index /*bit*/) {});
  }

  /// Marks the solution that undo() returns to.
  void mark();
  /// Takes back the flips since then, which on a dense objective is quicker than flipping again.
  void undo(std::span<const Index> flips);

  // Finding the best flip, as tabu search does.

  /// The least allowed delta, when every bit is locked.
  static constexpr Number kNone = std::numeric_limits<Number>::max();
  bool is_locked(Index bit) const { return locks_[bit] == kNone; }
  void set_locked(Index bit, bool is_locked) { locks_[bit] = is_locked ? kNone : -kNone; }

  /// The least delta `overall`, and the least that is `allowed` as its bit is not locked.
  using Least = detail::Least<Number>;
  Least scan() { return kernels_.add_and_scan(arrays(), nullptr, 0); }
  /// On a dense objective this is as quick as the flip alone.
  Least flip_and_scan(Index bit);
  enum class Among { all, allowed };
  /// A bit with a delta that a scan gave; of several, one at random.
  Index find(Number delta, Among among, Random& random);

 private:
  /// Vector code gets through this many entries of a whole row in the time of one from a list.
  static constexpr std::size_t kEntriesInAStep = 32 / sizeof(Number);

  LocalFields(std::size_t size, std::span<const std::uint32_t> offsets, std::span<const Index> ends,
              std::span<const double> weights, double factor, const Poll& poll);
  void fill_matrix(const Poll& poll);
  Number coupling(Index first, Index second);
  bool is_consistent() const;
  detail::Arrays<Number> arrays() {
    return {deltas_.data(), ways_.data(), locks_.data(), deltas_.size()};
  }

  /// Returns the way that it went.
  Number flip_alone(Index bit) {
    bits_.flip(bit);
    cost_ += static_cast<double>(deltas_[bit]);
    deltas_[bit] = -deltas_[bit];
    return std::exchange(ways_[bit], -ways_[bit]);
  }

  /// Of the pairs. The offsets are empty if there are none.
  std::span<const std::uint32_t> offsets_;
  std::span<const Index> ends_;
  std::span<const double> weights_;
  /// What turns a weight into a coupling.
  double factor_;
  /// Parallel to the weights, unless it is dense.
  std::vector<Number> couplings_;
  /// All couplings, if it is dense, or is small and has been asked for one.
  std::vector<Number> matrix_;
  bool is_dense_ = false;
  bool is_sorted_ = false;
  detail::Kernels<Number> kernels_ = detail::Kernels<Number>::chosen();

  Bits bits_;
  double cost_ = 0;
  /// These three are padded for the kernels.
  std::vector<Number> deltas_;
  /// 1 for a bit that is 0, and -1 for one that is 1.
  std::vector<Number> ways_;
  std::vector<Number> locks_;

  std::vector<Number> marked_deltas_;
  double marked_cost_ = 0;
  std::vector<Index> differences_;
  /// Only with assertions: the deltas and the cost at all zeros.
  std::vector<Number> first_deltas_;
  double first_cost_ = 0;
  Audit audit_;
};

extern template class LocalFields<double>;
extern template class LocalFields<std::int32_t>;

}  // namespace bitclimb
