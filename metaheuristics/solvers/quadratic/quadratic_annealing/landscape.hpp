#pragma once

#include <bitclimb/toolkit/elimination.hpp>

#include "model.hpp"

namespace bitclimb::annealing {

/// 64 replicas, or 256 where the weights allow counting. A sweep costs evaluations for each.
enum class Replication { few, many_if_quick };

/// What is left of a form once its easy bits are eliminated, laid out for a kernel.
class Landscape {
 public:
  /// At least `fewest` bits stay.
  Landscape(const QuadraticForm& form, Replication replication, std::size_t fewest, Run& run);

  const Elimination& elimination() const { return *elimination_; }
  const Model& model() const { return *model_; }
  /// Replaces the model by one with Followers, if it counts and has none yet. Returns whether it
  /// counts.
  bool choose_followers(Run& run);

 private:
  /// For counting, or else 0.
  double unit_;
  Following following_ = Following::none;
  std::unique_ptr<Elimination> elimination_;
  std::unique_ptr<Model> model_;
};

}  // namespace bitclimb::annealing
