// An objective has squares and cliques of its own, which are no rows.

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "toolkit/penalties/steps.hpp"

namespace bitclimb::penalties {
namespace {

/// A row stands out when the strongest coupling that is left at its bits is below this share of its
/// own, or when all that are left have less than half of its weight.
constexpr double kStandingOut = 0.9;
/// A long one is no coincidence, but may be a part of the objective.
constexpr double kLongStandingOut = 1.5;
/// A row that its bits' linear terms outweigh by more than this binds nothing. Several rows at one
/// bit share the load, so it is above 1.
constexpr double kMostPull = 4;
/// The share of the pair rows that must outweigh the linear terms of their bits.
constexpr double kShareOfPairsBinding = 0.9;
/// Rows that are this much lighter than the heaviest are rows only if they have that share of the
/// bits.
constexpr double kFarLighter = 0.01;
constexpr double kShareOfLightRows = 0.1;
/// Nor are a few bits rows at this share of the heaviest weight: a small objective has such
/// triangles.
constexpr double kLighter = 0.1;

/// Of the squares from `first` on. Returns whether there were any.
template <class IsObjective>
bool put_back(Couplings& couplings, Squares& squares, std::size_t first, IsObjective is_objective) {
  const auto kept = std::stable_partition(squares.begin() + static_cast<std::ptrdiff_t>(first),
                                          squares.end(), std::not_fn(is_objective));
  if (kept == squares.end()) return false;
  couplings.put_back({kept, squares.end()});
  squares.erase(kept, squares.end());
  return true;
}

/// The objective's linear terms, as written over bits, spins or complements: whichever are least.
std::vector<double> plainest_linear(const Couplings& couplings, const Squares& squares) {
  const auto total = [](const std::vector<double>& terms) {
    return std::accumulate(terms.begin(), terms.end(), 0.0,
                           [](double sum, double term) { return sum + std::abs(term); });
  };
  std::vector<double> terms = linear_rest(couplings, squares);
  std::vector<double> plainest = terms;
  for (int halves = 1; halves <= 2; ++halves) {
    couplings.raise_by_half(terms);
    if (total(terms) < total(plainest)) plainest = terms;
  }
  return plainest;
}

double heaviest_of(const Squares& squares) {
  double heaviest = 0;
  for (const Square& square : squares) heaviest = std::max(heaviest, square.weight);
  return heaviest;
}

/// What the objective does at each bit.
class Rivals {
 public:
  Rivals(const Couplings& couplings, const Squares& squares)
      : linear_(plainest_linear(couplings, squares)) {
    for (Index bit = 0; bit < couplings.size(); ++bit) {
      strongest_.push_back(couplings.strongest(bit));
      squared_.push_back(couplings.sum_of_squares(bit));
    }
  }

  bool outweigh(const Square& square) const {
    double linear = 0;
    double strongest = 0;
    double squared = 0;
    double sizes = 0;
    for (std::size_t k = 0; k < square.size(); ++k) {
      linear += std::abs(linear_[square.bits[k]]);
      strongest += strongest_[square.bits[k]];
      squared += squared_[square.bits[k]];
      sizes += std::abs(square.at(k));
    }
    const auto size = static_cast<double>(square.size());
    const double own = square.weight * square.mean_square() * size;
    const double standing_out = square.size() < kShortestSure ? kStandingOut : kLongStandingOut;
    return linear > kMostPull * own ||
           (strongest >= standing_out * 2 * square.weight * sizes * sizes / size &&
            squared >= 2 * own * own * (size - 1) / size);
  }

 private:
  std::vector<double> linear_;
  std::vector<double> strongest_;
  std::vector<double> squared_;
};

}  // namespace

bool put_back_loose_pairs(Couplings& couplings, Squares& squares) {
  const std::vector<double> linear = plainest_linear(couplings, squares);
  const double light = kFarLighter * heaviest_of(squares);
  double pairs = 0;
  double binding = 0;
  for (const Square& square : squares) {
    if (!square.is_of_pairs) continue;
    const auto is_held = [&](Index bit) { return std::abs(linear[bit]) <= 2 * square.weight; };
    ++pairs;
    if (square.weight < light) continue;
    binding += square.floor == square.ceiling || std::ranges::any_of(square.bits, is_held) ? 1 : 0;
  }
  return binding < kShareOfPairsBinding * pairs &&
         put_back(couplings, squares, 0, [](const Square& square) { return square.is_of_pairs; });
}

bool put_back_faint_rows(Couplings& couplings, Squares& squares, std::size_t sure) {
  // Rows of one weight were written together, so they stay or go together. It counts their bits.
  struct Family {
    double all = 0;
    double faint = 0;
    double light = 0;
  };
  std::map<double, Family> families;
  const Rivals rivals(couplings, squares);
  const double heaviest = heaviest_of(squares);
  for (const Square& square : std::span(squares).subspan(sure)) {
    if (square.is_of_pairs) continue;
    Family& family = families[square.weight];
    const auto size = static_cast<double>(square.size());
    family.all += size;
    family.faint += rivals.outweigh(square) ? size : 0;
    family.light += square.weight * square.mean_square() < kFarLighter * heaviest ? size : 0;
  }
  return put_back(couplings, squares, sure, [&](const Square& square) {
    if (square.is_of_pairs) return false;
    const Family& family = families[square.weight];
    if (family.all < kShortestSure && square.weight * square.mean_square() < kLighter * heaviest)
      return true;
    const bool is_few = family.all < kShareOfLightRows * static_cast<double>(couplings.size());
    return 2 * (is_few ? std::max(family.faint, family.light) : family.faint) > family.all;
  });
}

void leave_an_objective(Couplings& couplings, Squares& squares) {
  const auto is_conflict = [](const Square& square) {
    return square.is_count() && square.floor != square.ceiling;
  };
  const std::vector<double> rest = linear_rest(couplings, squares);
  if (couplings.entries() == 0 && std::ranges::count(rest, 0) == std::ssize(rest) &&
      !std::ranges::all_of(squares, is_conflict)) {
    put_back(couplings, squares, 0, is_conflict);
  }
}

}  // namespace bitclimb::penalties
