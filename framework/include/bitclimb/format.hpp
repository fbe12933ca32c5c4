#pragma once

#include <bitclimb/component.hpp>
#include <bitclimb/problem.hpp>
#include <bitclimb/table.hpp>
#include <bitclimb/text.hpp>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace bitclimb {

/// What the user said about a file.
struct ReadOptions {
  /// Which instance, from 1. Always 1 unless the format holds_many().
  std::size_t index = 1;
  /// Overrides the format's own sense.
  std::optional<Sense> sense{};
  /// True when nobody named the format or the kind of problem. A reader that then finds a sign of
  /// another format should refuse the file.
  bool guessed = false;
  /// For constraints with non-integer numbers; see tolerance.hpp.
  double tolerance = kDefaultTolerance;
  /// The column or attribute that holds the weights of edges, or "none" if every edge weighs 1.
  /// Empty if the user named none.
  std::string weight{};
};

/// A file format: it recognises its files and reads them into a problem.
class Format : public Component {
 public:
  static constexpr std::string_view kKind = "format";

  /// A file is read only when exactly one format is sure of it and can read it. Those that find it
  /// possible are offered to the user as choices.
  enum class Match { no, possible, sure };

  /// The type that it reads, as given to Registry::add_file_problem.
  virtual std::string_view problem() const = 0;
  /// Judges by the name and the first lines. An InputError counts as `no`.
  virtual Match recognise(const Text& text) const = 0;
  virtual std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const = 0;
  /// Whether one file can hold several instances.
  virtual bool holds_many() const { return false; }
};

/// A solution from its digits, or from the file of that name: the digits alone, with any blanks,
/// what `solve` printed, or a SAT solver's `v` lines. Throws InputError unless it has `size` bits.
Bits read_solution(const std::string& digits_or_path, std::size_t size);

}  // namespace bitclimb
