#pragma once

#include <bitclimb/component.hpp>
#include <bitclimb/parameter.hpp>
#include <bitclimb/parameters.hpp>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace bitclimb {

struct Declaration;

/// Where a plugin declares its components. Names are unique across all kinds and libraries, but
/// a plugin may take the name of a built-in component, which is then `builtin.NAME`.
class Registry {
 public:
  using Factory = std::function<std::unique_ptr<Component>(const Parameters&)>;

  /// For the framework alone.
  explicit Registry(std::vector<Declaration>& declarations) : declarations_(declarations) {}

  /// Declares a class that is constructed from `const Parameters&`, or from nothing.
  template <class Class>
  void add(std::string name, std::string summary, std::vector<Parameter> parameters = {}) {
    add<Class>(std::move(name), std::move(summary), std::move(parameters),
               []([[maybe_unused]] const Parameters& values) {
                 if constexpr (std::is_constructible_v<Class, const Parameters&>) {
                   return std::make_unique<Class>(values);
                 } else {
                   return std::make_unique<Class>();
                 }
               });
  }

  /// Declares a component that a function makes.
  template <class Interface>
  // NOLINTNEXTLINE(performance-unnecessary-value-param): each is moved, which clang-tidy 14 misses
  void add(std::string name, std::string summary, std::vector<Parameter> parameters, Factory make) {
    declare(Interface::kKind, std::move(name), std::move(summary), std::move(parameters),
            std::move(make));
  }

  /// Declares a problem that is read from a `file` by whichever Format names it as its problem.
  void add_file_problem(std::string name, std::string summary);

 private:
  void declare(std::string_view kind, std::string name, std::string summary,
               std::vector<Parameter> parameters, Factory make);

  std::vector<Declaration>& declarations_;
};

}  // namespace bitclimb
