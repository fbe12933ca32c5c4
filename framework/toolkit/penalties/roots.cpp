// A square that wants the sum b adds weight * a * (a - 2b) to the linear term of a bit with the
// coefficient a. So the rows' sums come from the linear terms by least squares, with the objective
// as noise. Where rows depend on each other, it stays with sums that bits can have together.

#include <algorithm>
#include <cmath>
#include <map>

#include "problem/reach.hpp"
#include "toolkit/penalties/steps.hpp"

namespace bitclimb::penalties {
namespace {

constexpr int kMostIterations = 400;
/// A fitted sum this close to a whole number is that number. An objective that a penalty only just
/// outweighs moves it by up to a half; the samples decide then.
constexpr double kNearlyWhole = 0.3;
constexpr double kWhole = 0.02;
/// The mean sum in the samples, of a family of counting rows that only forbid a second bit.
constexpr double kMostInConflicts = 0.6;
/// Rows of one kind are equations if their samples hit one sum this often.
constexpr double kShareOfHits = 0.85;

double dot(std::span<const double> a, std::span<const double> b) {
  double total = 0;
  for (std::size_t k = 0; k < a.size(); ++k) total += a[k] * b[k];
  return total;
}

/// The shifts of the rows' sums that best cancel `rest`, by conjugate gradients.
std::vector<double> shifts_for(std::vector<double> rest, std::span<Square* const> rows) {
  std::vector<double> scales;
  for (const Square* row : rows) scales.push_back(std::sqrt(2 * row->weight) / row->largest());
  std::vector<double> found(rows.size());
  std::vector<double> gradient(rows.size());
  std::vector<double> direction(rows.size());
  std::vector<double> image(rest.size());
  double before = HUGE_VAL;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    // It is done when no row, moved alone, would move by more than this.
    constexpr double kSettled = 1e-4;
    bool is_settled = true;
    for (std::size_t r = 0; r < rows.size(); ++r) {
      double pull = 0;
      double squares = 0;
      for (std::size_t k = 0; k < rows[r]->size(); ++k) {
        pull -= rows[r]->at(k) * rest[rows[r]->bits[k]];
        squares += rows[r]->at(k) * rows[r]->at(k);
      }
      gradient[r] = scales[r] * pull;
      is_settled &= std::abs(pull) <= kSettled * 2 * rows[r]->weight * squares;
    }
    if (is_settled) break;
    const double norm = dot(gradient, gradient);
    std::ranges::fill(image, 0);
    for (std::size_t r = 0; r < rows.size(); ++r) {
      direction[r] = gradient[r] + norm / before * direction[r];
      for (std::size_t k = 0; k < rows[r]->size(); ++k) {
        image[rows[r]->bits[k]] += scales[r] * direction[r] * rows[r]->at(k);
      }
    }
    const double step = (before = norm) / dot(image, image);
    if (!std::isfinite(step)) break;
    for (std::size_t r = 0; r < rows.size(); ++r) found[r] += step * direction[r];
    for (std::size_t bit = 0; bit < rest.size(); ++bit) rest[bit] += step * image[bit];
  }
  for (std::size_t r = 0; r < rows.size(); ++r) found[r] *= scales[r] / (2 * rows[r]->weight);
  return found;
}

/// The objective's pairs add to the slopes as well, by how much depends on how it was written: over
/// bits, spins or complements. The way that agrees best with the samples is taken.
std::vector<double> fitted_sums(const Couplings& couplings, const Squares& squares,
                                std::span<Square* const> rows, std::span<const double> sampled) {
  std::vector<double> rest = linear_rest(couplings, squares);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t k = 0; k < rows[r]->size(); ++k) {
      rest[rows[r]->bits[k]] -=
          rows[r]->weight * rows[r]->at(k) * (rows[r]->at(k) - 2 * sampled[r]);
    }
  }
  std::vector<double> best(rows.size());
  double least = HUGE_VAL;
  for (int halves = 0; halves <= (couplings.entries() > 0 ? 2 : 0); ++halves) {
    std::vector<double> shifts = shifts_for(rest, rows);
    double squared = 0;
    for (std::size_t r = 0; r < rows.size(); ++r) {
      const double relative = shifts[r] / rows[r]->largest();
      squared += relative * relative;
    }
    if (squared < least) {
      least = squared;
      best = std::move(shifts);
    }
    couplings.raise_by_half(rest);
  }
  for (std::size_t r = 0; r < rows.size(); ++r) best[r] += sampled[r];
  return best;
}

Reach reach_of(const Square& square) {
  Reach reach;
  for (const std::int64_t coefficient : square.coefficients) reach.add(coefficient);
  return reach;
}

/// An equation at either end of the reach would fix all its bits, which nobody writes as a penalty.
void set_roots(Square& square, double sum, double tolerance) {
  const Reach reach = reach_of(square);
  sum = std::clamp(sum, static_cast<double>(reach.least) + 0.5,
                   static_cast<double>(reach.most) - 0.5);
  const bool is_equation = std::abs(sum - std::rint(sum)) <= tolerance;
  square.floor = std::llround(is_equation ? sum : std::floor(sum));
  square.ceiling = square.floor + (is_equation ? 0 : 1);
  square.has_roots = true;
}

/// Cliques of conflicts may outnumber the bits, and then no fit can tell their sums. But unlike
/// rows that want a bit, they are often empty; or they weigh what lone conflicts do, below other
/// rows.
void settle_conflicts(Squares& squares, const Samples& samples) {
  struct Family {
    double rows = 0;
    double ones = 0;
    double zeros = 0;
    bool has_lone_conflicts = false;
  };
  std::map<double, Family> families;
  const auto is_open = [](const Square& square) { return !square.has_roots && square.is_count(); };
  for (const Square& square : squares) {
    Family& family = families[square.weight];
    family.has_lone_conflicts |= square.is_of_pairs && square.is_count();
    if (!is_open(square)) continue;
    ++family.rows;
    family.ones += samples.mean_sum(square);
    family.zeros += static_cast<double>(square.size()) - samples.mean_sum(square);
  }
  for (Square& square : squares) {
    if (!is_open(square)) continue;
    const Family& family = families[square.weight];
    const bool is_light_clique = family.has_lone_conflicts && square.size() < kShortestSure &&
                                 square.weight < families.rbegin()->first;
    if (!is_light_clique && std::min(family.ones, family.zeros) > kMostInConflicts * family.rows)
      continue;
    set_roots(square, family.ones < family.zeros ? 0 : static_cast<double>(square.size()), kWhole);
  }
}

/// Among cliques of conflicts, a few may depend on equations, and so be fitted far from their half.
void loosen_strays(std::span<Square* const> rows, std::span<const double> sums) {
  std::map<double, std::int64_t> lead_of_ranges;
  for (const Square* row : rows) lead_of_ranges[row->weight] += row->floor == row->ceiling ? -1 : 1;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (rows[r]->is_count() && lead_of_ranges[rows[r]->weight] > 0)
      set_roots(*rows[r], sums[r], kWhole);
  }
}

/// Makes equations of counting rows, where the samples of all that are alike keep to one root.
void tighten_families(Squares& squares, const Samples& samples) {
  struct Family {
    double hits = 0;
    double tries = 0;
    std::vector<std::pair<Square*, std::int64_t>> rows;
  };
  std::map<std::pair<double, std::size_t>, Family> families;
  for (Square& square : squares) {
    if (square.size() < 3 || square.largest() != 1) continue;
    const auto sums = samples.sums(square);
    const auto hits_of = [&](std::int64_t root) { return std::ranges::count(sums, root); };
    const Reach reach = reach_of(square);
    const bool is_floor =
        square.ceiling == reach.most ||
        (square.floor != reach.least && hits_of(square.floor) > hits_of(square.ceiling));
    const std::int64_t root = is_floor ? square.floor : square.ceiling;
    Family& family = families[{square.weight, square.size()}];
    family.hits += static_cast<double>(hits_of(root));
    family.tries += Samples::kCount;
    family.rows.emplace_back(&square, root);
  }
  for (const auto& entry : families) {
    const Family& family = entry.second;
    // A few cliques of a graph do so by chance, but they do not have most of its bits.
    const bool is_wide = 2 * entry.first.second * family.rows.size() > samples.size();
    if (!is_wide || family.hits < kShareOfHits * family.tries) continue;
    for (const auto& row : family.rows) row.first->floor = row.first->ceiling = row.second;
  }
}

}  // namespace

std::vector<double> linear_rest(const Couplings& couplings, const Squares& squares) {
  std::vector<double> rest = couplings.linear();
  for (const Square& square : squares) {
    if (!square.has_roots) continue;
    const auto roots = static_cast<double>(square.floor + square.ceiling);
    for (std::size_t k = 0; k < square.size(); ++k) {
      rest[square.bits[k]] -= square.weight * (square.at(k) * (square.at(k) - roots));
    }
  }
  return rest;
}

void fit_roots(const Couplings& couplings, Squares& squares, const Samples& samples) {
  for (Square& square : squares) square.has_roots = square.is_of_pairs;
  settle_conflicts(squares, samples);
  std::vector<Square*> rows;
  std::vector<double> sampled;
  for (Square& square : squares) {
    if (square.has_roots) continue;
    rows.push_back(&square);
    sampled.push_back(samples.mean_sum(square));
  }
  const std::vector<double> sums = fitted_sums(couplings, squares, rows, sampled);
  for (std::size_t r = 0; r < rows.size(); ++r) set_roots(*rows[r], sums[r], kNearlyWhole);
  loosen_strays(rows, sums);
  tighten_families(squares, samples);
}

}  // namespace bitclimb::penalties
