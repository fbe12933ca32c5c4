#include "experiment/request.hpp"

#include <algorithm>

#include "base/errors.hpp"
#include "os/machine.hpp"

namespace bitclimb {

std::set<std::string> algorithms_to_redo(const std::vector<Node>& given, const Config& config) {
  const std::vector<std::string> names = names_of(config.algorithms);
  std::set<std::string> redo;
  for (const Node& one : given) {
    const auto is_swept = [&](const std::string& name) { return name.starts_with(one.text + "/"); };
    if (std::ranges::count(names, one.text) == 0 && std::ranges::any_of(names, is_swept)) {
      std::ranges::copy_if(names, std::inserter(redo, redo.end()), is_swept);
    } else {
      redo.insert(one.as_choice(names));
    }
  }
  return redo;
}

std::size_t usual_jobs(const Config& config) {
  const std::size_t cores_for_a_run = std::max(config.threads.value_or(1), config.workers);
  return std::max<std::size_t>(1, available_cores() / cores_for_a_run);
}

}  // namespace bitclimb
