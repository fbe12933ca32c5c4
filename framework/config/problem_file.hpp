#pragma once

#include <bitclimb/format.hpp>
#include <memory>
#include <optional>
#include <string>

#include "config/wiring.hpp"

namespace bitclimb {

/// What the user said of a file. Whatever is empty is worked out from the file.
struct FileRequest {
  std::string format{};
  /// The kind of problem, such as the `type` in a config.
  std::string type{};
  std::size_t index = 1;
  std::optional<Sense> sense{};
};

struct ProblemFile {
  std::unique_ptr<Problem> problem;
  /// One line that says how it was read.
  std::string description;
};

/// Chooses among the registered formats, and reads. Throws InputError rather than guess.
ProblemFile read_problem_file(const Wiring& wiring, const Text& text, const FileRequest& request);

}  // namespace bitclimb
