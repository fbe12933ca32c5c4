#include "pipelines.hpp"

#include <fmt/core.h>

namespace bitclimb::planning {
namespace {

/// A Plan is a handle, so this changes the tree that it belongs to.
void fill(Plan plan, const std::map<std::string, std::variant<double, Plan>>& values) {
  if (plan.IsScalar() && plan.Scalar().starts_with('$')) {
    const std::variant<double, Plan>& value = values.at(plan.Scalar().substr(1));
    const double* const number = std::get_if<double>(&value);
    plan =
        number != nullptr ? Plan(fmt::format("{}", *number)) : YAML::Clone(std::get<Plan>(value));
    return;
  }
  for (const auto& child : plan)
    fill(plan.IsMap() ? child.second : static_cast<const Plan&>(child), values);
}

}  // namespace

Plan pipeline(const std::string& name,
              const std::map<std::string, std::variant<double, Plan>>& values) {
  static const std::map<std::string_view, std::string_view> files = {
#include "pipelines.inc"
  };
  const Plan plan = YAML::Load(std::string(files.at(name + ".yaml")));
  fill(plan, values);
  return plan;
}

}  // namespace bitclimb::planning
