#pragma once

#include <bitclimb/evaluator.hpp>
#include <bitclimb/problem.hpp>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "os/files.hpp"

namespace bitclimb {

/// A file with a line for each call of an objective, from which a later run takes its answers.
/// A call that failed is written, but a later run makes it again.
class CallJournal {
 public:
  /// The point at which a run found that its objective is noisy, and began again.
  struct NoiseOnset {
    std::uint64_t evaluations = 0;
    Bits start;
  };

  /// Reads the file, or makes it. `definition` tells this objective from others of its size and
  /// sense; it may be empty. What follows a space in it may differ.
  /// Throws InputError, and then leaves the file as it is.
  CallJournal(std::string path, const Problem& problem, const std::string& definition);

  const std::string& path() const { return path_; }
  /// If the file has one, it offers only the calls that came after.
  const std::optional<NoiseOnset>& noise_onset() const { return noise_onset_; }
  void mark(const NoiseOnset& onset);

  /// By solution, as 0s and 1s: the outcomes that have not been taken, the latest first.
  const auto& calls() const { return calls_; }
  /// The calls with a value that the file had.
  std::size_t length() const { return length_; }
  /// The earliest of those for that solution that has not been taken.
  std::optional<Outcome> take(const Bits& x);
  /// All that have not been taken.
  std::vector<std::pair<Bits, Outcome>> take_rest();

  /// A call that failed has the value NaN. Throws std::runtime_error if the line cannot be written.
  void add(const Bits& x, Outcome outcome);

 private:
  /// Returns whether the text has a definition.
  bool read(std::string_view text, const std::string& head, const std::string& definition,
            std::size_t size);
  void compare_definitions(std::string_view held, std::string_view wanted, std::size_t line) const;
  void read_noise_onset(std::string_view line, std::size_t size);
  void write(const std::string& text);

  std::string path_;
  LineFile file_;
  std::map<std::string, std::vector<Outcome>, std::less<>> calls_;
  std::size_t length_ = 0;
  /// The solutions that were asked for in vain while it still had calls to give.
  std::size_t misses_ = 0;
  std::optional<NoiseOnset> noise_onset_;
};

}  // namespace bitclimb
