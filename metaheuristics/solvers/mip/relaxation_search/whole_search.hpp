#pragma once

#include <bitclimb/toolkit/duals.hpp>

#include "subproblem.hpp"

namespace bitclimb::relaxation {

/// Branch and bound on the whole program, or while that is wide, on ever larger cores of it.
class WholeSearch {
 public:
  /// With that many bits for each row in the first core; 0 for none.
  WholeSearch(const Presolved& presolved, std::size_t core) : presolved_(presolved), core_(core) {}

  /// Takes a step, and returns how many entries that read.
  std::uint64_t advance(Incumbent& incumbent, Run& run);

  bool can_advance() const { return !has_ended_; }
  /// Whether it has shown that nothing costs less than the incumbent.
  bool has_proof() const { return has_proof_; }
  /// Whether it has found a solution, or failed to in a few plunges.
  bool has_had_a_chance() const { return has_had_a_chance_; }
  const Guide& guide() const { return guide_; }

 private:
  std::uint64_t start(Run& run);
  void take_guide(const Subproblem& part, const Tree::Root& root, std::size_t size);

  const Presolved& presolved_;
  std::size_t core_;
  std::optional<Duals> duals_;
  std::unique_ptr<Subproblem> subproblem_;
  Guide guide_;
  std::uint64_t work_ = 0;
  /// When it last started on a core, or found a solution.
  std::uint64_t progress_at_ = 0;
  bool has_had_a_chance_ = false;
  bool has_ended_ = false;
  bool has_proof_ = false;
};

}  // namespace bitclimb::relaxation
