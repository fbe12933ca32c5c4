// Exact work on whole solutions of a quadratic form. Each candidate is charged to the run.
#pragma once

#include <bitclimb/run.hpp>
#include <bitclimb/sparse.hpp>
#include <bitclimb/views.hpp>
#include <span>
#include <vector>

#include "model.hpp"

namespace bitclimb::annealing {

/// The connected components of the bits in which two solutions differ do not interact, so each can
/// be taken or left on its own merit (Möbius and others' "partial transcription").
class PartitionCrossover {
 public:
  PartitionCrossover(const Model& model, Run& run);

  /// Takes from `other` each component that does not lose, and returns the gain. The result is at
  /// least as good as either parent.
  double cross(Bits& x, const Bits& other);

 private:
  /// Bits get labels in rising order, which reads the form as a stream. Labels that turn out to
  /// meet are joined, and the gain of a component gathers at its root.
  struct Label {
    Index parent;
    double gain;
  };
  void label(Index bit, const Bits& x);
  Index root_of(Index label);

  const QuadraticForm& form_;
  Run& run_;
  /// Without linear terms, a solution and its complement are the same cut.
  bool symmetric_;
  Bits different_;
  std::vector<Index> label_of_;
  std::vector<Label> labels_;
  std::vector<Index> earlier_;
};

/// The smaller problem of choosing among several parents' parts (Houdayer and Martin's "genetic
/// renormalisation"). Neighbours that differ from the base in the same parents become one bit.
class Contraction {
 public:
  /// Up to 32 parents beside the base.
  Contraction(const QuadraticForm& form, const Bits& base, std::span<const Bits> parents, Run& run);

  /// The gain over the base. All zeros is the base itself.
  const QuadraticForm& form() const { return contracted_; }
  /// Flips the clusters that a solution of that form chooses.
  void apply(const Bits& choice, Bits& base) const;

 private:
  void find_clusters(const QuadraticForm& form, const std::vector<std::uint32_t>& patterns,
                     Run& run);
  void link_clusters(const QuadraticForm& form, const Bits& base, Run& run);

  std::vector<Index> cluster_of_;
  Lists<Index> members_;
  /// The largest cluster stays as it is, and its edges become linear terms.
  Index pinned_ = 0;
  QuadraticForm contracted_;
};

/// Of a cut: `other` or its complement, whichever is nearer to `x`.
Bits facing(const Bits& x, Bits other);

// These two charge nothing, and read only the rows of the bits that change.

double gain_of_flip(const QuadraticForm& form, const Bits& x, Index bit);
double gain_between(const QuadraticForm& form, Bits from, const Bits& to);
/// For assertions: whether that is the gain, up to rounding.
bool is_gain_between(double gain, const QuadraticForm& form, const Bits& from, const Bits& to);

/// Takes single flips while they gain, which repairs what the rounding of weights may have left.
void descend(const QuadraticForm& form, Bits& x, Run& run);

}  // namespace bitclimb::annealing
