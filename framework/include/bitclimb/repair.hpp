#pragma once

#include <bitclimb/component.hpp>
#include <bitclimb/parameter.hpp>
#include <bitclimb/parameters.hpp>
#include <bitclimb/run.hpp>
#include <memory>
#include <span>
#include <string_view>

namespace bitclimb {

/// Makes an offspring feasible before it is evaluated.
class Repair : public Component {
 public:
  static constexpr std::string_view kKind = "repair";

  /// Changes `x` so that it is feasible, or as nearly as it can. It evaluates nothing. `fresh` are
  /// bits that the caller has just flipped: to flip them back is a last resort.
  virtual void repair(Bits& x, std::span<const Index> fresh, Run& run) = 0;

  /// The parameter `repair`, which may be left out.
  static Parameter parameter() {
    return component<Repair>("repair", "Makes each offspring feasible before it is evaluated.")
        .optional();
  }
  /// Makes the value of that parameter. Null when it has none.
  static std::unique_ptr<Repair> make_optional(const Parameters& parameters) {
    return parameters.has("repair") ? parameters.make<Repair>("repair") : nullptr;
  }
};

}  // namespace bitclimb
