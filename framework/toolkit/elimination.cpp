#include <algorithm>
#include <bitclimb/toolkit/elimination.hpp>
#include <bitclimb/toolkit/form_builder.hpp>
#include <cmath>
#include <numeric>

namespace bitclimb {
namespace {

/// A pass copies the form, which is worth it only if it removes one bit in this many.
constexpr std::size_t kOneIn = 12;
constexpr Index kBitsBetweenChecks = 256;

}  // namespace

// With spins s = ±1, the bit's best is |a s1 + b s2 + c s3| / 2, plus a constant.
double Elimination::Star::weight_opposite(std::size_t arm) const {
  const double a = weights[(arm + 1) % kArms];
  const double b = weights[(arm + 2) % kArms];
  const double c = std::abs(weights[arm]);
  return (std::max(std::abs(a - b), c) - std::max(std::abs(a + b), c)) / 2;
}

Elimination::Elimination(const QuadraticForm& form, std::size_t fewest, double grain, Run& run)
    : whole_(form) {
  while (this->form().size() > fewest) {
    const std::size_t size = this->form().size();
    const std::vector<Star> stars = choose_stars(size - fewest, grain, run);
    if (kOneIn * stars.size() < size) break;
    remove(stars, run);
  }
}

std::vector<Elimination::Star> Elimination::choose_stars(std::size_t most, double grain,
                                                         Run& run) const {
  const QuadraticForm& from = form();
  const auto ground = static_cast<Index>(from.size());
  std::vector<Star> stars;
  std::vector<std::uint8_t> is_settled(from.size() + 1);
  // Removing a bit with three edges raises the degrees of its neighbours, so others go first.
  for (const std::size_t arms : {kArms - 1, kArms}) {
    for (Index bit = 0; bit < from.size() && stars.size() < most; ++bit) {
      if (bit % kBitsBetweenChecks == 0) run.stop_if_due();
      if (from.degree(bit) + (from.linear[bit] != 0 ? 1 : 0) > arms || is_settled[bit] != 0)
        continue;
      Star star{bit, {ground, ground, ground}, {0, 0, from.linear[bit]}};
      std::ranges::copy(from.neighbours(bit), star.ends.begin());
      std::ranges::copy(from.weights_at(bit), star.weights.begin());
      // The three are all multiples, or none is.
      if (arms == kArms && std::fmod(star.weight_opposite(0), grain) != 0) continue;
      for (const Index end : star.ends) is_settled[end] = 1;
      is_settled[bit] = 1;
      stars.push_back(star);
    }
  }
  return stars;
}

void Elimination::remove(const std::vector<Star>& stars, Run& run) {
  const QuadraticForm& from = form();
  if (!smaller_) {
    places_.resize(from.size());
    std::iota(places_.begin(), places_.end(), Index{0});
  }
  places_.push_back(static_cast<Index>(whole_.size()));
  std::vector<const Star*> star_of(from.size() + 1);
  for (const Star& star : stars) {
    star_of[star.bit] = &star;
    const auto [a, b, c] = star.ends;
    removed_.push_back({places_[star.bit], {places_[a], places_[b], places_[c]}, star.weights});
  }
  std::vector<Index> renamed(from.size() + 1);
  Index kept = 0;
  for (Index bit = 0; bit <= from.size(); ++bit) {
    if (star_of[bit] == nullptr) places_[renamed[bit] = kept++] = places_[bit];
  }
  places_.resize(--kept);

  FormBuilder builder(kept, kept, from.ends.size());
  for (Index bit = 0; bit < from.size(); ++bit) {
    if (bit % kBitsBetweenChecks == 0) run.stop_if_due();
    if (star_of[bit] != nullptr) continue;
    builder.add(kept, from.linear[bit]);
    for (std::uint32_t e = from.offsets[bit]; e < from.offsets[bit + 1]; ++e) {
      const Star* const star = star_of[from.ends[e]];
      if (star == nullptr) {
        builder.add(renamed[from.ends[e]], from.weights[e]);
        continue;
      }
      const std::size_t own = (star->ends[1] == bit ? 1 : 0) + (star->ends[2] == bit ? 2 : 0);
      const std::size_t next = (own + 1) % kArms;
      const std::size_t last = (own + 2) % kArms;
      builder.add(renamed[star->ends[next]], star->weight_opposite(last));
      builder.add(renamed[star->ends[last]], star->weight_opposite(next));
    }
    builder.end_row();
  }
  smaller_ = std::move(builder).finish();
}

Bits Elimination::project(const Bits& whole) const {
  if (!smaller_) return whole;
  Bits kept(places_.size());
  for (Index bit = 0; bit < places_.size(); ++bit) kept.set(bit, whole[places_[bit]]);
  return kept;
}

Bits Elimination::lift(const Bits& kept) const {
  if (!smaller_) return kept;
  Bits whole(whole_.size());
  for (Index bit = 0; bit < places_.size(); ++bit) whole.set(places_[bit], kept[bit]);
  for (auto star = removed_.rbegin(); star != removed_.rend(); ++star) {
    double gain = 0;
    for (std::size_t arm = 0; arm < kArms; ++arm) {
      const bool is_one = star->ends[arm] < whole.size() && whole[star->ends[arm]];
      gain += (is_one ? -1 : 1) * star->weights[arm];
    }
    whole.set(star->bit, gain > 0);
  }
  return whole;
}

}  // namespace bitclimb
