// Peels squares off a QUBO, the surest kinds first, and keeps those that outweigh what remains.

#include <algorithm>
#include <bitclimb/penalties.hpp>
#include <cmath>
#include <map>
#include <numeric>

#include "penalties/steps.hpp"

namespace bitclimb::penalties {
namespace {

/// A graph has shorter cliques by chance. Those must stand out, and in a plain cut they cannot.
constexpr std::size_t kShortestSure = 12;
/// Of the squared couplings. Where rows explain less, they are coincidences.
constexpr double kLeastExplained = 0.25;
/// A row stands out when the strongest coupling that is left at its bits is below this share of its
/// own, or when all that are left have less than half of its weight.
constexpr double kStandingOut = 0.9;
/// A row that its bits' linear terms outweigh by more than this binds nothing. Several rows at one
/// bit share the load, so it is above 1.
constexpr double kMostPull = 4;
/// The share of the pair rows that must outweigh the linear terms of their bits.
constexpr double kShareOfPairsBinding = 0.9;
/// After a square of rounded numbers, costs this far below the largest are what rounding left.
constexpr double kDust = 1e-4;

class Recognition {
 public:
  Recognition(const QuadraticForm& form, std::optional<Index> hub)
      : hub_(hub), couplings_(form, hub), samples_(couplings_, random_) {
    const double before = squared_couplings();
    if (!are_all_conflicts(couplings_)) {
      take_slack_rows(couplings_, squares_);
      const std::size_t with_slack = squares_.size();
      take_dense_rows(couplings_, squares_, random_);
      take_blocks(couplings_, squares_, !hub && form.is_cut() ? kShortestSure : 3, random_);
      add_pairs_and_roots(with_slack);
    } else {
      add_pairs_and_roots(0);
    }
    leave_an_objective();
    if (squared_couplings() > (1 - kLeastExplained) * before) squares_.clear();
  }

  bool has_rows() const { return !squares_.empty(); }

  /// The bit that is in all pairs that are left, if there are several and one is.
  std::optional<Index> centre_of_star() const {
    for (Index bit = 0; bit < couplings_.size() && couplings_.entries() > 2; ++bit) {
      if (2 * couplings_[bit].size() == couplings_.entries()) return bit;
    }
    return std::nullopt;
  }

  Penalties finish(double unit) {
    Penalties found;
    found.hub = hub_;
    const double scale = write_costs(found.program.costs);
    found.unit = unit / scale;
    Constraints& constraints = found.program.constraints;
    constraints.are_guessed = true;
    for (Square& square : squares_) {
      if (2 * std::ranges::count_if(square.coefficients, [](auto a) { return a < 0; }) >
          std::ssize(square.bits)) {
        negate(square);
      }
      for (std::size_t k = 0; k < square.size(); ++k)
        constraints.rows.add(square.bits[k], square.coefficients[k]);
      constraints.end_row(square.floor, square.ceiling);
      found.weights.push_back(scale * square.weight);
      found.roots.push_back({square.floor, square.ceiling});
    }
    constraints.finish(couplings_.size());
    if (chooses_zeros(constraints)) turn(found);
    return found;
  }

 private:
  static void negate(Square& square) {
    for (std::int64_t& coefficient : square.coefficients) coefficient = -coefficient;
    square.ceiling = -std::exchange(square.floor, -square.ceiling);
  }

  static void turn(Penalties& found) {
    const Constraints& constraints = found.program.constraints;
    const Bits ones = complement_of(Bits(constraints.bits()));
    for (Index row = 0; row < found.roots.size(); ++row) {
      const std::int64_t all = constraints.sum(row, ones);
      found.roots[row] = {all - found.roots[row].ceiling, all - found.roots[row].floor};
    }
    found.program = complemented(constraints, found.program.costs);
    found.is_turned = true;
  }

  double squared_couplings() const {
    double total = 0;
    for (Index bit = 0; bit < couplings_.size(); ++bit) total += couplings_.sum_of_squares(bit);
    return total;
  }

  /// Of the squares from `first` on. Returns how many.
  template <class IsObjective>
  std::size_t put_back(std::size_t first, IsObjective is_objective) {
    const auto kept = std::stable_partition(squares_.begin() + static_cast<std::ptrdiff_t>(first),
                                            squares_.end(), std::not_fn(is_objective));
    const auto count = static_cast<std::size_t>(squares_.end() - kept);
    couplings_.put_back({kept, squares_.end()});
    squares_.erase(kept, squares_.end());
    return count;
  }

  /// The squares before `sure` stay, whatever lies over them.
  void add_pairs_and_roots(std::size_t sure) {
    const std::size_t longer = squares_.size();
    take_pair_rows(couplings_, squares_, samples_, longer > 0);
    fit_roots(couplings_, squares_, samples_);
    if (!do_pairs_bind(longer)) {
      put_back(longer, [](const Square& /*square*/) { return true; });
      refit();
    }
    while (put_back_faint(sure) > 0) refit();
  }

  void refit() {
    for (Square& square : squares_) square.has_roots = square.is_of_pairs;
    fit_roots(couplings_, squares_, samples_);
  }

  /// The objective's linear terms, as written over bits, spins or complements: whichever are least.
  std::vector<double> plainest_linear() const {
    const auto total = [](const std::vector<double>& terms) {
      return std::accumulate(terms.begin(), terms.end(), 0.0, [](double sum, double term) { return sum + std::abs(term); });
    };
    std::vector<double> terms = linear_rest(couplings_, squares_);
    std::vector<double> plainest = terms;
    for (int halves = 1; halves <= 2; ++halves) {
      couplings_.raise_by_half(terms);
      if (total(terms) < total(plainest)) plainest = terms;
    }
    return plainest;
  }

  /// Whether, for nearly all, breaking it costs more than one of its bits could gain.
  bool do_pairs_bind(std::size_t first) const {
    const std::vector<double> rest = plainest_linear();
    const auto binds = [&](const Square& square) {
      return std::ranges::any_of(
                 square.bits,
                 [&](Index bit) { return std::abs(rest[bit]) <= 2 * square.weight; }) ||
             square.floor == square.ceiling;
    };
    const auto pairs = std::span(squares_).subspan(first);
    return static_cast<double>(std::ranges::count_if(pairs, binds)) >=
           kShareOfPairsBinding * static_cast<double>(pairs.size());
  }

  std::size_t put_back_faint(std::size_t sure) {
    std::vector<double> strongest;
    std::vector<double> squared;
    for (Index bit = 0; bit < couplings_.size(); ++bit) {
      strongest.push_back(couplings_.strongest(bit));
      squared.push_back(couplings_.sum_of_squares(bit));
    }
    const std::vector<double> rest = plainest_linear();
    const auto is_faint = [&](const Square& square) {
      double pull = 0;
      double rival = 0;
      double rivals = 0;
      double sizes = 0;
      double squares = 0;
      for (std::size_t k = 0; k < square.size(); ++k) {
        pull += std::abs(rest[square.bits[k]]);
        rival += strongest[square.bits[k]];
        rivals += squared[square.bits[k]];
        sizes += std::abs(square.at(k));
        squares += square.at(k) * square.at(k);
      }
      const auto size = static_cast<double>(square.size());
      const double level = 2 * square.weight;
      if (pull > kMostPull * square.weight * squares) return true;
      return square.size() < kShortestSure && rival >= kStandingOut * level * sizes * sizes / size &&
             2 * rivals >= level * level * squares * squares * (size - 1) / size;
    };
    // Rows of one weight were written together, so they stay or go together.
    std::map<double, std::int64_t> lead_of_faint;
    for (const Square& square : std::span(squares_).subspan(sure)) {
      if (!square.is_of_pairs) lead_of_faint[square.weight] += (is_faint(square) ? 1 : -1) * std::ssize(square.bits);
    }
    return put_back(sure, [&](const Square& square) { return !square.is_of_pairs && lead_of_faint[square.weight] > 0; });
  }

  /// Where conflicts beside equations are all that is left, as in a colouring, they are what is
  /// being minimised, and may well not all hold.
  void leave_an_objective() {
    const auto is_conflict = [](const Square& square) {
      return square.is_count() && square.floor != square.ceiling;
    };
    const std::vector<double> rest = linear_rest(couplings_, squares_);
    if (couplings_.entries() == 0 && std::ranges::count(rest, 0) == std::ssize(rest) &&
        !std::ranges::all_of(squares_, is_conflict)) {
      put_back(0, is_conflict);
    }
  }

  /// Returns the factor that made them whole.
  double write_costs(Costs& costs) const {
    costs.linear = linear_rest(couplings_, squares_);
    double total = 0;
    double largest = 0;
    for (Index bit = 0; bit < couplings_.size(); ++bit) {
      total += std::abs(costs.linear[bit]);
      for (const Couplings::Entry& entry : couplings_[bit]) total += std::abs(entry.value) / 2;
      largest = std::max({largest, std::abs(costs.linear[bit]), couplings_.strongest(bit)});
    }
    // A weight may be half of a whole number.
    double scale = 2;
    while (scale * total > Costs::kLargestTotal / 2) scale /= 2;
    const bool has_dust = std::ranges::any_of(squares_, [](const Square& square) {
      return 2 * square.weight != std::rint(2 * square.weight);
    });
    const auto written = [&](double cost) {
      return has_dust && std::abs(cost) < kDust * largest ? 0 : std::rint(scale * cost);
    };
    for (double& cost : costs.linear) cost = written(cost);
    for (Index bit = 0; bit < couplings_.size(); ++bit) {
      for (const Couplings::Entry& entry : couplings_[bit]) {
        if (written(entry.value) != 0) costs.pairs.add(entry.bit, written(entry.value));
      }
      costs.pairs.end_line();
    }
    if (costs.is_linear()) costs.pairs.clear();
    return scale;
  }

  Random random_{1};
  std::optional<Index> hub_;
  Couplings couplings_;
  Samples samples_;
  Squares squares_;
};

}  // namespace
}  // namespace bitclimb::penalties

namespace bitclimb {

std::optional<Penalties> find_penalties(const QuadraticForm& form, double unit) {
  using penalties::Recognition;
  if (!may_have_penalties(form)) return std::nullopt;
  Recognition first(form, penalties::likely_hub(form));
  if (!first.has_rows()) return std::nullopt;
  // A hub that did not stand out was taken for one more bit of the rows, and has kept the costs.
  if (const std::optional<Index> hub = form.is_cut() ? first.centre_of_star() : std::nullopt) {
    if (Recognition second(form, hub); second.has_rows()) return second.finish(unit);
  }
  return first.finish(unit);
}

}  // namespace bitclimb
