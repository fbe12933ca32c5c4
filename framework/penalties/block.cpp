// The couplings of a square are a matrix of rank one, so each third bit of it gives the same scale
// with the first two. Those that agree are its core, and any bit that fits the core is a member.

#include "penalties/block.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "penalties/multiples.hpp"

namespace bitclimb::penalties {
namespace {

/// Enough to tell a member from a bystander, and one word of flags for each.
constexpr std::size_t kMostInCore = 32;
/// A coupling below this share of what the square needs is a hole in it. Just over a half, since
/// another square may double a coupling.
constexpr double kHole = 0.55;
/// Where up to four rows cross.
constexpr double kFaintestHalo = 0.24;
/// An objective may cancel a few couplings of a long row: one in this many.
constexpr std::size_t kPairsForAHole = 16;
/// Of the heaviest. A lighter one may be from a square in the objective, over the same bits.
constexpr double kLightestThird = 1e-4;
/// Of the third bits' weight. With less of it, a block is where rows cross, or a clique by chance.
constexpr double kShareInABlock = 0.45;
constexpr double kShareInADoubtfulBlock = 0.25;

bool is_near(double ratio) { return std::abs(ratio - 1) <= kNoise; }

struct Third {
  Factor factor;
  double scale;
  double weight;
  double priority = 0;
};

/// The bits that are coupled to both, with the right sign, in rising order.
std::vector<Third> thirds_of(const Couplings& couplings, Index first, Index second) {
  const double pair = couplings.between(first, second);
  const auto theirs = couplings[second];
  couplings.spend(2 * (couplings[first].size() + theirs.size()));
  std::vector<Third> thirds;
  auto at = theirs.begin();
  for (const Couplings::Entry& entry : couplings[first]) {
    while (at != theirs.end() && at->bit < entry.bit) ++at;
    if (at == theirs.end() || at->bit != entry.bit) continue;
    const double scale = pair * (entry.value / at->value);
    const double weight = std::abs(entry.value * at->value);
    if (scale > 0) thirds.push_back({{entry.bit, entry.value}, scale, weight});
  }
  return thirds;
}

/// As many as a core has room for, the heavier the likelier, in the order of their scales.
std::vector<Third> some_of(std::vector<Third> thirds, Random& random) {
  for (Third& third : thirds) third.priority = random.uniform() / third.weight;
  double heaviest = 0;
  for (const Third& third : thirds) heaviest = std::max(heaviest, third.weight);
  std::erase_if(thirds,
                [&](const Third& third) { return third.weight < kLightestThird * heaviest; });
  const auto by = [](double Third::* key) {
    return [key](const Third& a, const Third& b) {
      return std::pair(a.*key, a.factor.bit) < std::pair(b.*key, b.factor.bit);
    };
  };
  if (thirds.size() > kMostInCore - 2) {
    std::nth_element(thirds.begin(), thirds.begin() + kMostInCore - 2, thirds.end(),
                     by(&Third::priority));
    thirds.resize(kMostInCore - 2);
  }
  std::ranges::sort(thirds, by(&Third::scale));
  return thirds;
}

double share_of(std::span<const Factor> members, std::span<const Third> thirds) {
  double all = 0;
  double within = 0;
  for (const Third& third : thirds) {
    all += third.weight;
    if (std::ranges::binary_search(members, third.factor.bit, {}, &Factor::bit))
      within += third.weight;
  }
  return within / all;
}

/// The heaviest run of them with nearly one scale.
std::span<const Third> agreeing(std::span<const Third> thirds) {
  std::span<const Third> best;
  double most = 0;
  for (std::size_t first = 0; first < thirds.size(); ++first) {
    double weight = 0;
    std::size_t end = first;
    for (; end < thirds.size() && is_near(thirds[end].scale / thirds[first].scale); ++end) {
      weight += thirds[end].weight;
    }
    if (weight <= most) continue;
    most = weight;
    best = thirds.subspan(first, end - first);
  }
  return best;
}

class Core {
 public:
  Core(const Couplings& couplings, Index first, Index second, std::span<const Third> thirds)
      : couplings_(couplings), scale_(thirds[thirds.size() / 2].scale) {
    factors_ = {{first, scale_}, {second, couplings.between(first, second)}};
    for (const Third& third : thirds) factors_.push_back(third.factor);
    const std::uint32_t kept = without_misfits();
    double all = 0;
    double within = 0;
    for (std::size_t k = factors_.size(); k-- > 2;) {
      all += thirds[k - 2].weight;
      if ((kept >> k & 1) != 0) {
        within += thirds[k - 2].weight;
      } else {
        factors_.erase(factors_.begin() + static_cast<std::ptrdiff_t>(k));
      }
    }
    is_sound_ = (kept & 3) == 3 && within >= kShareInADoubtfulBlock * all;
  }

  bool is_sound() const { return is_sound_; }
  double scale() const { return scale_; }
  /// Whether other squares lie over some of its pairs.
  bool is_overlaid() const { return is_overlaid_; }
  /// Replaces all but the first two.
  void draw_from(std::vector<Factor> members, Random& random) {
    random.shuffle(members);
    factors_.resize(2);
    for (const Factor& member : members) {
      const bool is_new = member.bit != factors_[0].bit && member.bit != factors_[1].bit;
      if (is_new && factors_.size() < kMostInCore) factors_.push_back(member);
    }
  }

  std::vector<Factor> members(Doubtful doubtful) {
    // A member may have a hole at any one bit.
    std::vector<Index> bits;
    for (const Factor& own : std::span(factors_).first(2)) {
      const auto middle = std::ssize(bits);
      for (const Couplings::Entry& entry : couplings_[own.bit]) bits.push_back(entry.bit);
      std::inplace_merge(bits.begin(), bits.begin() + middle, bits.end());
    }
    bits.erase(std::unique(bits.begin(), bits.end()), bits.end());
    // Beside a row that counts, or a triangle, a bit with weaker couplings has them from the
    // objective. Those of a halo become members, and then the square fails for their holes.
    const auto is_unit = [&](const Factor& own) { return is_near(std::abs(own.value) / scale_); };
    const bool is_even = factors_.size() == 3 || std::ranges::all_of(factors_, is_unit);
    const double share =
        doubtful == Doubtful::refused || factors_.size() == 3 ? kFaintestHalo : kHole;
    const double least = is_even ? share * scale_ : 0;
    std::vector<Factor> found;
    for (const Index bit : bits) {
      if (const auto value = factor_of(bit, least)) {
        found.push_back({bit, *value});
      }
    }
    return found;
  }

 private:
  /// Flags those that are left when, one by one, the worst have gone.
  std::uint32_t without_misfits() {
    std::array<std::uint32_t, kMostInCore> holes{};
    std::array<std::uint32_t, kMostInCore> misfits{};
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      for (std::size_t j = 0; j < k; ++j) {
        const double ratio = couplings_.between(factors_[k].bit, factors_[j].bit) * scale_ /
                             (factors_[k].value * factors_[j].value);
        if (is_near(ratio)) continue;
        auto& flags = ratio < kHole ? holes : misfits;
        is_overlaid_ |= ratio > 1;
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
        const bool is_faulty = faults(k).first > size / static_cast<int>(kPairsForAHole) ||
                               2 * faults(k).second >= size;
        if ((kept >> k & 1) != 0 && is_faulty && (!worst || faults(k) >= faults(*worst))) worst = k;
      }
      if (!worst) return kept;
      kept ^= 1U << *worst;
    }
  }

  /// Of a member. Each bit of the core gives one; too large where another square has both.
  std::optional<double> factor_of(Index bit, double least) {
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
    if (low <= 0 || given_[std::min(most_holes, given_.size() - 1)] < kHole * low)
      return std::nullopt;
    const auto first = std::ranges::lower_bound(given_, low / (1 + kNoise));
    const auto end = std::ranges::upper_bound(given_, low * (1 + kNoise));
    const double value = first[(end - first) / 2];
    // A few that agree exactly say as much as most that agree roughly.
    const auto equal = std::count_if(
        first, end, [&](double other) { return std::abs(other - value) <= 1e-12 * value; });
    const bool fits = 4 * (end - first) >= 3 * std::ssize(given_) ||
                      (equal > 1 && 4 * equal >= std::ssize(given_));
    return fits ? std::optional(sign * value) : std::nullopt;
  }

  const Couplings& couplings_;
  double scale_;
  std::vector<Factor> factors_;
  bool is_sound_ = false;
  bool is_overlaid_ = false;
  std::vector<double> given_;
};

/// Tries the square on some of its pairs, and takes its weight from those, since the middle one of
/// many is exact where the objective is sparse.
bool confirm(const Couplings& couplings, Square& square, Doubtful doubtful, Random& random) {
  constexpr std::size_t kPairsTried = 256;
  const std::size_t size = square.size();
  const std::size_t tried = std::min(kPairsTried, size * (size - 1));
  std::vector<double> weights;
  std::size_t close = 0;
  std::size_t holes = 0;
  for (std::size_t t = 0; t < tried; ++t) {
    const std::size_t k = tried < kPairsTried ? t % size : random.below(size);
    const std::size_t j =
        (k + 1 + (tried < kPairsTried ? t / size : random.below(size - 1))) % size;
    const double weight =
        couplings.between(square.bits[k], square.bits[j]) / (2 * square.at(k) * square.at(j));
    holes += weight < kHole * square.weight ? 1 : 0;
    // A penalty's least step is above the objective, however large its coefficients.
    close +=
        std::abs((weight - square.weight) * square.at(k) * square.at(j)) < square.weight ? 1 : 0;
    if (is_near(weight / square.weight)) weights.push_back(weight);
  }
  if (holes > tried / kPairsForAHole || 2 * std::min(weights.size(), close) < tried) return false;
  const bool fits_loosely = tried - weights.size() > tried / kPairsForAHole;
  if (fits_loosely && square.largest() > 1 && doubtful == Doubtful::refused) return false;
  std::ranges::sort(weights);
  square.weight = weights[weights.size() / 2];
  return true;
}

}  // namespace

std::optional<Square> grow_block(const Couplings& couplings, Index first, Index second,
                                 Doubtful doubtful, Random& random) {
  const std::vector<Third> thirds = thirds_of(couplings, first, second);
  if (thirds.empty()) return std::nullopt;
  Core core(couplings, first, second, agreeing(some_of(thirds, random)));
  if (!core.is_sound()) return std::nullopt;
  std::vector<Factor> members = core.members(doubtful);
  // The core then leans to the bits that share other rows with the first two.
  if (core.is_overlaid() && members.size() > 3) {
    core.draw_from(std::move(members), random);
    members = core.members(doubtful);
  }
  const double needed = doubtful == Doubtful::refused ? kShareInABlock : kShareInADoubtfulBlock;
  if (members.size() < 3 || share_of(members, thirds) < needed) return std::nullopt;
  std::optional<Square> square = whole_square(std::move(members), core.scale());
  return square && confirm(couplings, *square, doubtful, random) ? square : std::nullopt;
}

}  // namespace bitclimb::penalties
