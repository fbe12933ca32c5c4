#pragma once

#include <bitclimb/bits.hpp>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace bitclimb {

/// A character by its Unicode number; empty if there is none.
std::string to_utf8(std::uint32_t code);

/// Numbers the names that a file mentions, in order of first mention. It looks them up many at a
/// time, so that a large file does not wait for memory at each.
class Labels {
 public:
  /// With `accents_match`, an accented letter is the same whether it is written as one character
  /// or as a letter and a mark, as people cannot tell those apart.
  explicit Labels(bool accents_match = false) : accents_match_(accents_match) {}

  void mention(std::string_view name);

  struct Numbered {
    /// Each as it was first spelled.
    std::vector<std::string> names;
    /// The number of each mention.
    std::vector<Index> mentions;
    /// A name that was spelled in two ways, if any was.
    std::string respelled;
  };
  /// Throws InputError past kMaxSize names, as mention() may.
  Numbered take() &&;

 private:
  struct Slot {
    std::uint32_t hash = 0;
    /// From 1; 0 in an empty slot.
    Index number = 0;
  };

  void look_up_waiting();
  Index number_of(const std::string& name, std::uint32_t hash);
  void grow();

  bool accents_match_;
  std::vector<std::string> waiting_;
  std::vector<Slot> slots_;
  Numbered numbered_;
  /// Of the names whose first spelling is not the composed one.
  std::map<Index, std::string> spellings_;
};

}  // namespace bitclimb
