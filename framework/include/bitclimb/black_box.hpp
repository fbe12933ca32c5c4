#pragma once

#include <bitclimb/coding.hpp>
#include <bitclimb/conditions.hpp>
#include <bitclimb/constraints.hpp>
#include <bitclimb/problem.hpp>
#include <bitclimb/tolerance.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>

namespace bitclimb {

/// An objective that can only be called, such as a user's program or function. The run keeps its
/// Conditions. A value that is NaN, or infinite in the bad direction, marks a point that failed:
/// it is worse than any that has a value, and the search goes on. Up to two evaluations of a run
/// repeat an earlier call, to confirm its value.
class BlackBox : public Problem {
 public:
  /// Each throws InputError for conditions that are malformed, or plainly cannot all hold.
  BlackBox(std::size_t size, Sense sense, const Conditions& conditions = {});
  BlackBox(Coding coding, Sense sense, const Conditions& conditions = {});

  /// The parameters through which a config gives Conditions, and what they say. With a coding,
  /// they name booleans in place of bits.
  static std::vector<Parameter> condition_parameters();
  static Conditions conditions_from(const Parameters& parameters, std::size_t size,
                                    const Coding* coding);

  /// For parameters that also have `sense`, and `size` or `variables`: calls `make` with the size
  /// or the Coding, the sense and the conditions.
  template <class Make>
  static std::unique_ptr<Problem> with_shape_from(const Parameters& p, const Make& make) {
    if (p.has("size") == p.has("variables")) p.reject("size", "give either `size` or `variables`");
    const Sense sense = p.get<std::string>("sense") == "min" ? Sense::min : Sense::max;
    if (p.has("size")) {
      const auto size = p.get<std::size_t>("size");
      return make(size, sense, conditions_from(p, size, nullptr));
    }
    const Coding coding = Coding::from(p, "variables");
    return make(coding, sense, conditions_from(p, coding.size(), &coding));
  }

  /// True when a call is known to take far longer than a search's own work. `auto` otherwise times
  /// it.
  virtual bool is_dear() const { return false; }
  /// Whether a run may make an evaluator for each of its workers.
  virtual bool allows_workers() const { return allows_threads(); }

  bool is_noisy() const { return is_noisy_; }
  bool is_cached() const { return is_cached_; }
  /// The name of the first constraint that `x` breaks; empty if it keeps all.
  std::string broken_constraint(const Bits& x) const;
  /// Null without named variables.
  const Coding* coding() const { return coding_ ? &*coding_ : nullptr; }
  Decoded decode(const Bits& x) const final { return coding_ ? coding_->decode(x) : Decoded{}; }

 protected:
  /// The size, sense, variables and constraints of `original`, for an objective that is noisy.
  explicit BlackBox(const Problem& original);

 private:
  void keep(const Conditions& conditions, const std::vector<Index>& counted);

  std::optional<Coding> coding_;
  /// Offered as a view, if there are any.
  Constraints constraints_;
  Tolerance tolerance_;
  std::vector<std::string> row_names_;
  bool is_noisy_ = false;
  bool is_cached_ = false;
};

/// A function as a problem. Whatever it refers to must outlive that.
std::unique_ptr<Problem> make_black_box(std::size_t size, Sense sense,
                                        std::function<double(const Bits&)> objective,
                                        const Conditions& conditions = {});
std::unique_ptr<Problem> make_black_box(Coding coding, Sense sense,
                                        std::function<double(const Decoded&)> objective,
                                        const Conditions& conditions = {});

/// Null for a problem of any other kind.
inline const BlackBox* as_black_box(const Problem& problem) {
  return dynamic_cast<const BlackBox*>(&problem);
}

/// The constraints outside which a problem is never called; null if it has none.
inline const Constraints* declared_constraints(const Problem& problem) {
  return as_black_box(problem) != nullptr ? problem.view<Constraints>() : nullptr;
}

/// A problem that is no BlackBox offers this view if its values may be noisy. A run then confirms
/// its answer by a second call, as it does for a BlackBox.
struct MayBeNoisy : View {};

/// An evaluator throws this when values that it has already given may belong to other solutions.
/// The run then fails without an answer.
class MisalignedValues : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An evaluator that takes several solutions at once: a vectorised function, or a pool of its own.
/// Any other is copied for each of a run's workers.
class BatchEvaluator : public Evaluator {
 public:
  using Done = std::function<void(std::size_t k, Outcome outcome)>;

  /// Calls `done` for each solution of the batch as soon as it has its outcome, in any order and
  /// from any thread.
  virtual void evaluate_all(std::span<const Bits> batch, const Done& done) = 0;
  /// How many solutions each of the run's workers takes in one call.
  virtual std::size_t width() const { return 1; }

  Outcome evaluate(const Bits& x) override {
    Outcome only;
    evaluate_all({&x, 1}, [&](std::size_t /*k*/, Outcome outcome) { only = outcome; });
    return only;
  }
};

}  // namespace bitclimb
