#pragma once

#include <bitclimb/format.hpp>
#include <memory>
#include <optional>
#include <string>

#include "config/wiring.hpp"
#include "io/file.hpp"

namespace bitclimb {

/// What the user said of a file. Whatever is empty is worked out from the file.
struct FileRequest {
  std::string format{};
  /// The kind of problem, such as the `type` in a config.
  std::string type{};
  std::size_t index = 1;
  std::optional<Sense> sense{};
  std::string encoding{};
  std::string weight{};
  double tolerance = kDefaultTolerance;
};

/// How a file was read.
struct Reading {
  std::string format;
  std::size_t index = 1;
  /// Nothing when the format cannot say.
  std::optional<std::size_t> instances;
};

struct ProblemFile {
  std::unique_ptr<Problem> problem;
  Reading reading;
  /// One line that says how it was read.
  std::string description;
};

/// Chooses among the registered formats, and reads. Throws InputError rather than guess.
ProblemFile read_problem_file(const Wiring& wiring, File file, const FileRequest& request);

}  // namespace bitclimb
