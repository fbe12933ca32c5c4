#pragma once

#include <bitclimb/run.hpp>
#include <span>
#include <vector>

namespace bitclimb::blga {

/// Which genes belong together, learnt from offspring of the leader.
///
/// Two sets of flips interact when their joint gain is not the sum of their own. Halving the sets
/// then isolates a linked pair in a few evaluations, whatever the order of the genes.
class Linkage {
 public:
  explicit Linkage(std::size_t genes);

  /// False once probes find nothing new, or show that genes have too many partners to list.
  bool is_worth_probing() const;
  /// Looks for one pair.
  void probe(const Solution& leader, Random& random);

  /// The genes with a known partner.
  const std::vector<Index>& linked() const { return linked_; }
  /// A random connected group around a linked gene. It lasts until the next call.
  std::span<const Index> draw_group(Index gene, Random& random);

 private:
  /// Some flips, and what they gain on their own.
  struct Side {
    std::span<const Index> flips;
    double gain;
  };
  bool interact(const Solution& leader, Side a, Side b);
  void narrow(const Solution& leader, Side& side, Side other);
  bool link(Index a, Index b);

  std::size_t genes_;
  std::vector<std::vector<Index>> partners_;
  std::vector<Index> linked_;
  /// The genes on each side of a probe, adapted so that about half of the probes find a pair.
  double width_;
  /// A moving average of the share of probes that found nothing new.
  double futility_ = 0;
  std::vector<Index> sample_;
  std::vector<Index> group_;
};

}  // namespace bitclimb::blga
