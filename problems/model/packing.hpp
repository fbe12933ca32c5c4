#pragma once

#include <bitclimb/constraints.hpp>
#include <bitclimb/views.hpp>
#include <mutex>
#include <optional>

namespace bitclimb::model {

/// The view Packing of a model that is a multidimensional knapsack, which is made when it is first
/// wanted. Where digits are lost, its weights are rounded up.
class PackingView final : public DeferredView<Packing> {
 public:
  /// Both must outlive it.
  PackingView(const Constraints& constraints, const Costs& costs)
      : constraints_(constraints), costs_(costs) {}

  const Packing* get() const override;

 private:
  const Constraints& constraints_;
  const Costs& costs_;
  mutable std::once_flag once_;
  mutable std::optional<Packing> packing_;
};

}  // namespace bitclimb::model
