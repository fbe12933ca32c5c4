#pragma once

#include <array>
#include <bitclimb/bits.hpp>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace bitclimb {

/// A character by its Unicode number; empty if there is none.
std::string to_utf8(std::uint32_t code);

/// Numbers the names that a file mentions, in order of first mention. It looks each up some
/// mentions later, so that a large file does not wait for memory.
class Labels {
 public:
  /// With `accents_match`, an accented letter is the same whether it is written as one character
  /// or as a letter and a mark, as people cannot tell those apart.
  explicit Labels(bool accents_match = false);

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
  /// A short name itself, or else a hash of it, and then its length. Most are so known in one look.
  using Key = std::array<char, 12>;
  struct Slot {
    Key key{};
    /// From 1; 0 in an empty slot.
    Index number = 0;
  };
  struct Mention {
    Key key{};
    /// Left empty when the key holds it.
    std::string name;
    /// Of a name with accents that are to match, before they were composed.
    std::string spelling;
  };

  std::size_t place_of(const Key& key) const;
  void look_up(const Mention& mention);
  Index number_of(const Mention& mention);
  void grow();

  bool accents_match_;
  /// The latest mentions, as a ring.
  std::vector<Mention> waiting_;
  std::size_t mentions_ = 0;
  std::vector<Slot> slots_;
  Numbered numbered_;
  /// Of the names whose first spelling is not the composed one.
  std::map<Index, std::string> spellings_;
};

}  // namespace bitclimb
