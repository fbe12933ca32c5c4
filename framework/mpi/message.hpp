#pragma once

#include <bitclimb/result.hpp>
#include <bitclimb/score.hpp>
#include <string>
#include <vector>

namespace bitclimb {

/// What one rank of a MpiGroup tells all the others.
struct RankMessage {
  enum class Kind : std::uint8_t {
    /// It is ready to search, or `error` says why not.
    greeting,
    /// It has improved. This is sent as time allows, in case the rank should die.
    news,
    /// It has come to its next meeting.
    meeting,
    /// Its search is over.
    farewell
  };
  struct Finding {
    Bits bits;
    Score score;
  };
  /// All of it is copied as bytes, since the ranks run the same program.
  struct Totals {
    std::uint64_t evaluations = 0;
    std::uint64_t charged = 0;
    std::uint64_t calls = 0;
    std::uint64_t failed = 0;
    /// The most merit that a feasible solution can have.
    double bound = HUGE_VAL;
    /// It has reached the run's goal, failed or had a signal, so that the others need not go on.
    bool ends_the_run = false;
    /// Its process is past giving an answer.
    bool has_crashed = false;
  };

  Kind kind = Kind::greeting;
  /// The same on ranks that solve the same problem in the same way.
  std::string digest{};
  std::string error{};
  /// The best first.
  std::vector<Finding> findings{};
  std::vector<Improvement> history{};
  Totals totals{};

  std::string pack() const;
  static RankMessage unpack(std::string_view bytes);
};

}  // namespace bitclimb
