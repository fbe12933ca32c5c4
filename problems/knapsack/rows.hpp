#pragma once

#include <bitclimb/constraints.hpp>
#include <bitclimb/views.hpp>
#include <mutex>

namespace bitclimb::knapsack {

/// A knapsack as Constraints and Costs. Most searches never ask, so they are made on demand.
class RowViews final {
 public:
  /// The packing must outlive it, and be complete before either view is asked for.
  RowViews(const Packing& packing, Sense sense) : packing_(packing), sense_(sense) {}

  const View& constraints() const { return constraints_; }
  const View& costs() const { return costs_; }

  /// Whether the packing lost digits.
  bool is_rounded = false;

 private:
  template <class T>
  class Deferred final : public DeferredView<T> {
   public:
    explicit Deferred(const RowViews& owner) : owner_(owner) {}
    const T* get() const override {
      std::call_once(once_, [&] { owner_.make(made_); });
      return &made_;
    }

   private:
    const RowViews& owner_;
    mutable std::once_flag once_;
    mutable T made_;
  };

  void make(Constraints& constraints) const;
  void make(Costs& costs) const;

  const Packing& packing_;
  Sense sense_;
  Deferred<Constraints> constraints_{*this};
  Deferred<Costs> costs_{*this};
};

}  // namespace bitclimb::knapsack
