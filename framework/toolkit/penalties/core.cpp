#include "toolkit/penalties/core.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace bitclimb::penalties {
namespace {

/// Whether that is most of them by far.
bool is_bulk(std::ptrdiff_t part, std::size_t whole) {
  return 4 * static_cast<std::size_t>(part) >= 3 * whole;
}

}  // namespace

Core::Core(const Couplings& couplings, std::vector<Factor> factors, double scale)
    : couplings_(couplings), factors_(std::move(factors)), scale_(scale) {
  const std::uint32_t kept = without_misfits();
  for (std::size_t k = factors_.size(); k-- > 0;) {
    if ((kept >> k & 1) == 0 || (kept & 3) != 3)
      factors_.erase(factors_.begin() + static_cast<std::ptrdiff_t>(k));
  }
}

std::uint32_t Core::without_misfits() {
  std::array<std::uint32_t, kMostInCore> holes{};
  std::array<std::uint32_t, kMostInCore> misfits{};
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    for (std::size_t j = 0; j < k; ++j) {
      const double ratio = couplings_.between(factors_[k].bit, factors_[j].bit) * scale_ /
                           (factors_[k].value * factors_[j].value);
      is_clean_ &= ratio == 1 || ratio < kHole;
      if (is_near(ratio)) continue;
      auto& flags = ratio < kHole ? holes : misfits;
      flags.at(k) |= 1U << j;
      flags.at(j) |= 1U << k;
    }
  }
  auto kept = static_cast<std::uint32_t>((std::uint64_t{1} << factors_.size()) - 1);
  while (true) {
    const auto faults = [&](std::size_t k) {
      return std::pair(std::popcount(holes.at(k) & kept), std::popcount(misfits.at(k) & kept));
    };
    const int size = std::popcount(kept);
    std::optional<std::size_t> worst;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      const bool is_faulty =
          faults(k).first > size / static_cast<int>(kPairsForAHole) || 2 * faults(k).second >= size;
      if ((kept >> k & 1) != 0 && is_faulty && (!worst || faults(k) >= faults(*worst))) worst = k;
    }
    if (!worst) return kept;
    kept ^= 1U << *worst;
  }
}

std::vector<Factor> Core::members(Random& random) {
  if (factors_.size() < 3) return {};
  std::vector<Factor> found = fitting_bits();
  // A core leans to the bits that share other rows with the first two, and one stranger in it keeps
  // members out. The members make a better one.
  constexpr int kMostRedraws = 2;
  for (int redraw = 0; redraw < kMostRedraws && !is_clean_ && found.size() > 3; ++redraw) {
    random.shuffle(found);
    factors_.resize(2);
    for (const Factor& member : found) {
      const bool is_new = member.bit != factors_[0].bit && member.bit != factors_[1].bit;
      if (is_new && factors_.size() < kMostInCore) factors_.push_back(member);
    }
    const std::size_t before = found.size();
    found = fitting_bits();
    is_clean_ = found.size() == before;
  }
  return found;
}

std::vector<Factor> Core::fitting_bits() {
  // A member may have a hole at any one bit.
  std::vector<Index> bits;
  for (const Factor& own : std::span(factors_).first(2)) {
    const auto middle = std::ssize(bits);
    for (const Couplings::Entry& entry : couplings_[own.bit]) bits.push_back(entry.bit);
    std::inplace_merge(bits.begin(), bits.begin() + middle, bits.end());
  }
  bits.erase(std::unique(bits.begin(), bits.end()), bits.end());

  // Beside a row that counts, or a triangle, weaker couplings are conflicts or the objective.
  const auto is_unit = [&](const Factor& own) { return is_near(std::abs(own.value) / scale_); };
  const double lightest = std::abs(
      std::ranges::min(factors_, {}, [](const Factor& own) { return std::abs(own.value); }).value);
  const double least = factors_.size() == 3 ? kHole * lightest
                       : is_bulk(std::ranges::count_if(factors_, is_unit), factors_.size())
                           ? kHole * scale_
                           : 0;
  std::vector<Factor> found;
  std::vector<Factor> exact;
  for (const Index bit : bits) {
    const std::optional<Fit> fit = fit_of(bit, least);
    if (!fit) continue;
    found.push_back({bit, fit->value});
    if (fit->is_exact) exact.push_back(found.back());
  }
  // Where the objective leaves the square alone, a bit that only nearly fits does so by chance.
  return found.size() > 4 && is_bulk(std::ssize(exact), found.size()) ? exact : found;
}

std::optional<Core::Fit> Core::fit_of(Index bit, double least) {
  // Such as a view does to numbers with many digits.
  constexpr double kRoundingOfValues = 1e-6;
  const std::size_t most_holes = 2 * factors_.size() / kPairsForAHole;
  given_.clear();
  std::size_t holes = 0;
  double votes = 0;
  for (const Factor& own : factors_) {
    if (own.bit == bit) continue;
    given_.push_back(couplings_.between(own.bit, bit) * (scale_ / own.value));
    votes += given_.back() > 0 ? 1 : -1;
    holes += std::abs(given_.back()) <= least ? 1 : 0;
    if (holes > most_holes) return std::nullopt;
  }
  const double sign = votes >= 0 ? 1 : -1;
  for (double& value : given_) value *= sign;
  std::ranges::sort(given_);
  const double low = given_[given_.size() / 4];
  if (low <= 0 || given_[most_holes] < kHole * low) return std::nullopt;
  const auto first = std::ranges::lower_bound(given_, low / (1 + kNoise));
  const auto end = std::ranges::upper_bound(given_, low * (1 + kNoise));
  const double value = first[(end - first) / 2];
  // A few that agree exactly say as much as most that agree roughly.
  const auto equal = std::count_if(first, end, [&](double other) {
    return std::abs(other - value) <= kRoundingOfValues * value;
  });
  const bool is_exact = equal > 1 && 4 * equal >= std::ssize(given_);
  if (!is_exact && !is_bulk(end - first, given_.size())) return std::nullopt;
  return Fit{sign * value, is_exact};
}

}  // namespace bitclimb::penalties
