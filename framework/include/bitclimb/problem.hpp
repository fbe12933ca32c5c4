#pragma once

#include <bitclimb/bits.hpp>
#include <bitclimb/component.hpp>
#include <bitclimb/evaluator.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace bitclimb {

class Run;

/// The most bits that a problem may have.
inline constexpr std::int64_t kMaxSize = 50'000'000;

/// The feasibility tolerance of constraints with non-integer numbers; see tolerance.hpp.
inline constexpr double kDefaultTolerance = 1e-6;

enum class Sense { min, max };

/// Multiplies a value into a merit, of which more is better, and back again.
constexpr double merit_sign(Sense sense) { return sense == Sense::max ? 1 : -1; }

/// A solution in the user's terms: named values, in order.
struct NamedValue {
  std::string name;
  std::variant<std::int64_t, double, std::string> value;
};
using Decoded = std::vector<NamedValue>;

/// The base of the views that specialised searches work from, such as QuadraticForm.
struct View {
  virtual ~View() = default;
};

/// Offer this in place of a view that is expensive to make and seldom wanted. Any thread may ask.
template <class T>
struct DeferredView : View {
  /// Null if it turns out that there is none.
  virtual const T* get() const = 0;
  /// Whether get() would return within some milliseconds.
  virtual bool is_at_hand() const { return false; }
};

/// An objective over bit strings. It is shared between threads, so it must never change.
/// Only the constructor's arguments and value() are needed.
class Problem : public Component {
 public:
  static constexpr std::string_view kKind = "problem";

  /// Throws InputError unless the size is from 1 to kMaxSize.
  Problem(std::size_t size, Sense sense);

  std::size_t size() const { return size_; }
  Sense sense() const { return sense_; }

  /// A finite number.
  virtual double value(const Bits& x) const = 0;

  /// How far `x` is from feasible; 0 when it is. Solutions are ordered by this first.
  virtual double violation(const Bits& /*x*/) const { return 0; }
  /// The gain that searches see for a unit less of violation. Any change of violation times this
  /// must outweigh any change of value. The default is always enough, but so large that a gain
  /// which changes the violation shows nothing of the value; give the smallest that you can.
  virtual double violation_weight() const { return 0x1p200; }

  /// A value that no solution can beat, such as the known optimum. A run ends on reaching it.
  virtual std::optional<double> bound() const { return std::nullopt; }

  /// Makes the evaluator of one run. By default it calls value() and violation(). One that waits
  /// for long should throw Stop once run.is_out_of_time().
  virtual std::unique_ptr<Evaluator> make_evaluator(const Run& run) const;

  /// False keeps each run to one thread, and so to one evaluator.
  virtual bool allows_threads() const { return true; }

  /// Shown beside the bits in results.
  virtual Decoded decode(const Bits& /*x*/) const { return {}; }

  /// For a family of generated instances: the one for run `run`, counted from 1. Null means this.
  virtual std::unique_ptr<Problem> instance_for_run(std::uint64_t /*run*/) const { return nullptr; }

  /// Files, other than those in file parameters, on which the values depend. A results folder
  /// refuses to resume once one has changed.
  virtual std::vector<std::string> dependencies() const { return {}; }

  /// The view of that type, or null when the problem offers none.
  template <class T>
  const T* view() const {
    return find_view<T>(true);
  }
  /// The same, but null too for a deferred one that would take long to make.
  template <class T>
  const T* view_at_hand() const {
    return find_view<T>(false);
  }

 protected:
  /// Offers a view, which must live as long as the problem. Call it from the constructor.
  void offer_view(const View& offered) { views_.push_back(&offered); }

 private:
  template <class T>
  const T* find_view(bool may_wait) const {
    for (const View* offered : views_) {
      if (const auto* found = dynamic_cast<const T*>(offered)) return found;
      if (const auto* deferred = dynamic_cast<const DeferredView<T>*>(offered)) {
        return may_wait || deferred->is_at_hand() ? deferred->get() : nullptr;
      }
    }
    return nullptr;
  }

  std::size_t size_;
  Sense sense_;
  std::vector<const View*> views_;
};

}  // namespace bitclimb
