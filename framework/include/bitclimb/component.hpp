#pragma once

#include <string>
#include <utility>

namespace bitclimb {

class Component;

namespace detail {
void name_component(Component& component, std::string type);
}

/// Anything that a plugin can register. Each interface derived from it names its kind in a
/// constant `kKind`; a plugin may define kinds of its own in the same way.
class Component {
 public:
  Component() = default;
  Component(const Component&) = delete;
  Component& operator=(const Component&) = delete;
  virtual ~Component() = default;

  /// The name that it was registered under. Set once it has been constructed.
  const std::string& type() const { return type_; }

 private:
  friend void detail::name_component(Component& component, std::string type);
  std::string type_ = "objective";
};

inline void detail::name_component(Component& component, std::string type) {
  component.type_ = std::move(type);
}

}  // namespace bitclimb
