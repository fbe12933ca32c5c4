// What the guards of all kinds share.
#pragma once

#include <bitclimb/component.hpp>
#include <memory>
#include <tuple>

#include "base/errors.hpp"
#include "component/spec.hpp"
#include "run/presence.hpp"

namespace bitclimb::detail {

template <class Interface>
std::unique_ptr<Interface> as(std::unique_ptr<Component> made) {
  auto& typed = dynamic_cast<Interface&>(*made);
  std::ignore = made.release();
  return std::unique_ptr<Interface>(&typed);
}

/// Calls a component's code, so that it is named if it throws, crashes or hangs.
class Namer {
 public:
  explicit Namer(const Declaration& declaration)
      : declaration_(declaration), label_(label_of(declaration.kind, declaration.name)) {}

  template <class Call>
  auto operator()(Call call) const {
    const Busy busy(label_);
    try {
      return call();
    } catch (...) {
      rethrow_from(declaration_.kind, declaration_.name);
    }
  }

 private:
  const Declaration& declaration_;
  std::string label_;
};

/// Each returns a component of any other kind unchanged.
std::unique_ptr<Component> guard_search(std::unique_ptr<Component> made, std::string_view kind,
                                        const Spec& spec, const Parameters& parameters);
std::unique_ptr<Component> guard_operator(std::unique_ptr<Component> made, const Spec& spec);

}  // namespace bitclimb::detail
