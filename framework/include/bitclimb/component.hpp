#pragma once

#include <string>
#include <utility>

namespace bitclimb {

class Component;

namespace detail {
void name_component(Component& component, std::string type);
void mark_built_in(Component& component);
}  // namespace detail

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
  /// Whether it is part of bitclimb. A run audits the views of any other problem.
  bool is_built_in() const { return is_built_in_; }

 private:
  friend void detail::name_component(Component& component, std::string type);
  friend void detail::mark_built_in(Component& component);
  std::string type_ = "objective";
  bool is_built_in_ = false;
};

inline void detail::name_component(Component& component, std::string type) {
  component.type_ = std::move(type);
}

inline void detail::mark_built_in(Component& component) { component.is_built_in_ = true; }

}  // namespace bitclimb
