#include "toolkit/penalties/block.hpp"

#include <algorithm>
#include <cmath>

#include "toolkit/penalties/core.hpp"

namespace bitclimb::penalties {
namespace {

/// Of the heaviest. A lighter one may be from a square in the objective, over the same bits.
constexpr double kLightestThird = 1e-4;
/// Of the third bits' weight. With less of it, a block is where rows cross, or a clique by chance.
constexpr double kShareInABlock = 0.45;
constexpr double kShareInADoubtfulBlock = 0.25;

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

/// Tries the square on some of its pairs, and takes its weight from those, since the middle one of
/// many is exact where the objective is sparse.
bool confirm(const Couplings& couplings, Square& square, Standard standard, Random& random) {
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
  if (fits_loosely && square.largest() > 1 && standard != Standard::doubtful) return false;
  std::ranges::sort(weights);
  square.weight = weights[weights.size() / 2];
  return standard != Standard::exact ||
         3 * std::ranges::count(weights, square.weight) >= 2 * std::ssize(weights);
}

/// From a core of those candidates, which are some of the thirds.
std::optional<Square> block_from(const Couplings& couplings, Index first, Index second,
                                 std::vector<Third> candidates, std::span<const Third> thirds,
                                 Standard standard, Random& random) {
  if (candidates.empty()) return std::nullopt;
  candidates = some_of(std::move(candidates), random);
  const std::span<const Third> chosen = agreeing(candidates);
  const double scale = chosen[chosen.size() / 2].scale;
  std::vector<Factor> factors = {{first, scale}, {second, couplings.between(first, second)}};
  for (const Third& third : chosen) factors.push_back(third.factor);
  std::vector<Factor> members = Core(couplings, std::move(factors), scale).members(random);
  const double needed = standard != Standard::doubtful ? kShareInABlock : kShareInADoubtfulBlock;
  const auto is_member = [&](Index bit) {
    return std::ranges::binary_search(members, bit, {}, &Factor::bit);
  };
  if (members.size() < 3 || !is_member(first) || !is_member(second) ||
      share_of(members, thirds) < needed)
    return std::nullopt;
  std::optional<Square> square = whole_square(std::move(members), scale);
  return square && confirm(couplings, *square, standard, random) ? square : std::nullopt;
}

}  // namespace

std::optional<Square> grow_block(const Couplings& couplings, Index first, Index second,
                                 Standard standard, Random& random) {
  const std::vector<Third> thirds = thirds_of(couplings, first, second);
  std::optional<Square> square =
      block_from(couplings, first, second, thirds, thirds, standard, random);
  if (square && square->size() >= thirds.size() + 2) return square;
  const double level = std::abs(couplings.between(first, second));
  std::vector<Third> equal = thirds;
  std::erase_if(equal, [&](const Third& third) {
    return third.scale != level || std::abs(third.factor.value) != level;
  });
  const auto has = [&](const Third& third) {
    return square && std::ranges::binary_search(square->bits, third.factor.bit);
  };
  if (equal.size() == thirds.size() ||
      (std::ranges::all_of(equal, has) && (!square || square->largest() == 1)))
    return square;
  std::optional<Square> even =
      block_from(couplings, first, second, std::move(equal), thirds, standard, random);
  // A few lighter members are as likely to be in conflict with all of a row that counts.
  return even && (!square || 4 * even->size() > 3 * square->size()) ? even : square;
}

}  // namespace bitclimb::penalties
