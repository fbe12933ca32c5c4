// A shared Wiring, and short ways to make and run components from YAML.
#pragma once

#include <bitclimb/search.hpp>
#include <string>

#include "config/wiring.hpp"
#include "config/yaml.hpp"
#include "run/execute.hpp"

namespace bitclimb::testing {

inline Wiring& wiring() {
  static Wiring shared;
  return shared;
}

inline Spec spec_of(const std::string& yaml, std::string_view kind = Metaheuristic::kKind) {
  return wiring().read(parse_yaml(yaml, "test"), kind);
}

inline std::unique_ptr<Problem> problem_of(const std::string& yaml) {
  return make<Problem>(spec_of(yaml, Problem::kKind));
}

inline Result checked(Execution execution) {
  if (execution.error) std::rethrow_exception(execution.error);
  return std::move(execution.result);
}

inline Result run_on(const Problem& problem, const std::string& algorithm,
                     const RunOptions& options) {
  return checked(execute(problem, spec_of(algorithm), options));
}

/// A budget that is spent in full, even at an optimum.
inline RunOptions exactly(std::uint64_t evaluations, std::uint64_t seed = 1) {
  return {{.evaluations = evaluations, .stop_at_optimum = false}, seed};
}

}  // namespace bitclimb::testing
