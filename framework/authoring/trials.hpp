// The settings with which a component is checked.
#pragma once

#include <string>
#include <vector>

#include "component/spec.hpp"
#include "config/node.hpp"

namespace bitclimb {

/// It passes when none of its settings has a breach, and not all are refused.
struct Trial {
  /// What sets it apart, such as "acceptance: always"; empty for the defaults.
  std::string title;
  std::vector<Node> settings;
};

/// The defaults, with the first of each required choice and ever larger required integers.
Trial default_trial(const Declaration& component);

/// One for each other value of each choice and boolean that the trial leaves open.
std::vector<Trial> variations_of(const Trial& trial, const Declaration& component);

}  // namespace bitclimb
