#include "linkage.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::blga {

Linkage::Linkage(std::size_t genes)
    : genes_(genes), width_(std::sqrt(static_cast<double>(genes) / 3)) {}

bool Linkage::is_worth_probing() const {
  // Half of the probes find a pair when width^2 * partners / genes = ln 2.
  constexpr double kMostPartners = 7;
  const auto genes = static_cast<double>(genes_);
  return genes > 1 && futility_ < 0.98 && width_ * width_ * kMostPartners > 0.7 * genes;
}

void Linkage::probe(const Solution& leader, Random& random) {
  const std::size_t width = std::clamp<std::size_t>(std::lround(width_), 1, leader.size() / 2);
  random.sample(leader.size(), 2 * width, sample_);
  random.shuffle(sample_);
  const std::span<const Index> both = sample_;
  Side a{both.first(width), leader.gain(both.first(width))};
  Side b{both.last(width), leader.gain(both.last(width))};
  bool is_new = false;
  if (interact(leader, a, b)) {
    narrow(leader, a, b);
    narrow(leader, b, a);
    is_new = link(a.flips.front(), b.flips.front());
    width_ /= 1.03;
  } else {
    width_ = std::min(width_ * 1.03, static_cast<double>(leader.size()));
  }
  futility_ += ((is_new ? 0 : 1) - futility_) / 50;
}

bool Linkage::interact(const Solution& leader, Side a, Side b) {
  group_.assign(a.flips.begin(), a.flips.end());
  group_.insert(group_.end(), b.flips.begin(), b.flips.end());
  const double rounding =
      1e-12 * (std::abs(leader.score().merit) + std::abs(a.gain) + std::abs(b.gain));
  return std::abs(leader.gain(group_) - a.gain - b.gain) > rounding;
}

void Linkage::narrow(const Solution& leader, Side& side, Side other) {
  while (side.flips.size() > 1) {
    const auto front = side.flips.first(side.flips.size() / 2);
    const auto back = side.flips.subspan(front.size());
    const Side half{front, leader.gain(front)};
    side = interact(leader, half, other) ? half : Side{back, NAN};
  }
  if (std::isnan(side.gain)) side.gain = leader.gain(side.flips);
}

bool Linkage::link(Index a, Index b) {
  partners_.resize(genes_);
  if (std::find(partners_[a].begin(), partners_[a].end(), b) != partners_[a].end()) return false;
  for (const Index gene : {a, b}) {
    if (partners_[gene].empty()) linked_.push_back(gene);
    partners_[gene].push_back(gene == a ? b : a);
  }
  return true;
}

std::span<const Index> Linkage::draw_group(Index gene, Random& random) {
  constexpr std::size_t kMostSteps = 8;
  group_.assign(1, gene);
  for (Index steps = 1 + random.below(kMostSteps); steps > 0; --steps) {
    const std::vector<Index>& partners = partners_[group_[random.below(group_.size())]];
    const Index next = partners[random.below(partners.size())];
    if (std::find(group_.begin(), group_.end(), next) == group_.end()) group_.push_back(next);
  }
  return group_;
}

}  // namespace bitclimb::blga
