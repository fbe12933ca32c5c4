#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bitclimb {

/// Whether the path is of a file that the user may run.
bool is_program(const std::string& path);

/// Another program, with a pipe to each of its standard streams. It ends with this object or this
/// process, and so does whatever it started.
class Subprocess {
 public:
  /// `settings`, each NAME=VALUE, are added to its environment. Throws std::system_error.
  Subprocess(const std::string& program, std::vector<std::string> arguments,
             const std::string& folder, std::vector<std::string> settings);
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;
  ~Subprocess();

  /// Writes the start of `unsent` and removes it, and appends what the program has printed to the
  /// two strings. It waits up to that long, and returns false if no stream was ready.
  bool exchange(std::string_view& unsent, std::string& output, std::string& errors,
                int milliseconds);
  void close_input();
  bool has_closed_output() const;
  /// How the program ended, if it has within that time: "exited with status 1", for example.
  std::optional<std::string> ending(std::chrono::milliseconds patience) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace bitclimb
