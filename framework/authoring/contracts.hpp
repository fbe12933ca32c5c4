// The checks behind `bitclimb check`. Each throws Breach at the first fault that it finds.
#pragma once

#include <bitclimb/error.hpp>
#include <functional>
#include <string>

#include "core/spec.hpp"

namespace bitclimb {

class Breach : public std::runtime_error {
 public:
  template <class... Args>
  explicit Breach(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// Hears what is about to be tried, so that a crash or a hang can be described too.
using Announce = std::function<void(const std::string&)>;

void check_problem(const Spec& spec);

/// For a local search, metaheuristic, constructor or perturbation. Returns false if it refused
/// every problem that it was offered.
bool check_search(const Spec& spec, const Announce& announce);

}  // namespace bitclimb
