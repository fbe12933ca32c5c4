#include "authoring/trials.hpp"

#include <algorithm>
#include <bitclimb/error.hpp>

#include "config/unparse.hpp"

namespace bitclimb {
namespace {

std::vector<std::string> choices_of(const Parameter& parameter) {
  if (parameter.type == Parameter::Type::boolean) return {"false", "true"};
  return parameter.type == Parameter::Type::choice ? parameter.choices : std::vector<std::string>{};
}

void set(Node& settings, const std::string& name, const std::string& text) {
  settings.set(name, Node::argument(settings.place(), text));
}

/// Also sets whatever the parameter's applying depends on, unless that is set already.
void choose(Node& settings, const Parameter& parameter, const std::string& value,
            const Declaration& component) {
  set(settings, parameter.name, value);
  if (parameter.condition_values.empty() || settings.find(parameter.condition) != nullptr) return;
  const auto other = std::ranges::find(component.parameters, parameter.condition, &Parameter::name);
  choose(settings, *other, parameter.condition_values.front(), component);
}

}  // namespace

Trial default_trial(const Declaration& component) {
  const bool is_problem = component.kind == Problem::kKind;
  Trial trial;
  for (const double scale : is_problem ? std::vector{1.0, 2.0, 3.0, 8.0, 65.0} : std::vector{3.0}) {
    Node node = Node::argument("its defaults", component.name).as_component();
    bool is_first = true;
    for (const Parameter& parameter : component.parameters) {
      const bool wanted = parameter.required || (is_problem && parameter.name == "size");
      if (!wanted || !parameter.condition.empty()) continue;
      if (const auto values = choices_of(parameter); !values.empty()) {
        set(node, parameter.name, values.front());
      }
      if (parameter.type != Parameter::Type::integer) continue;
      // The first is taken for a size, which the others often may not reach.
      const double value = std::exchange(is_first, false) ? scale : std::min(scale - 1, 3.0);
      node.set(parameter.name, to_node(static_cast<std::int64_t>(std::clamp(
                                   value, parameter.allowed.low, parameter.allowed.high))));
    }
    trial.settings.push_back(std::move(node));
  }
  return trial;
}

std::vector<Trial> variations_of(const Trial& trial, const Declaration& component) {
  std::vector<Trial> variations;
  for (const Parameter& parameter : component.parameters) {
    const Node* const fixed = trial.settings.front().find(parameter.name);
    if (fixed != nullptr && !trial.title.empty()) continue;
    // The default of one that depends on another may not have been tried yet.
    const std::string tried = fixed != nullptr              ? fixed->text
                              : parameter.condition.empty() ? parameter.default_yaml.value_or("")
                                                            : "";
    for (const std::string& value : choices_of(parameter)) {
      if (value == tried) continue;
      Trial& variation = variations.emplace_back(trial);
      variation.title = fmt::format("{}: {}", parameter.name, value);
      for (Node& settings : variation.settings) choose(settings, parameter, value, component);
    }
  }
  return variations;
}

}  // namespace bitclimb
