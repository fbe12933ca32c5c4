// Where a few equations cover the same bits, each coupling is a sum over all of them: the inner
// product of two columns. Whole combinations of the columns reach the unit vectors, so those are
// the shortest vectors of a lattice, and each gives one equation back.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "toolkit/penalties/lattice.hpp"
#include "toolkit/penalties/steps.hpp"

namespace bitclimb::penalties {
namespace {

constexpr std::size_t kMostDenseRows = 16;
/// What elimination leaves of a matrix of low rank is this much smaller than its entries.
constexpr double kEliminated = 1e-10;
/// A column's own length counts this little, so that combinations which cancel are the shortest.
constexpr double kOwnLength = 0x1p-12;

/// The couplings of some bits with others, which a few crosses of a row and a column explain.
class Crosses {
 public:
  /// Gaussian elimination, with pivots between the two halves of `bits`, where no entry is missing.
  Crosses(const Couplings& couplings, std::span<const Index> bits)
      : rest_(bits.size(), std::vector<double>(bits.size())), is_pivot_(bits.size()) {
    for (std::size_t i = 0; i < bits.size(); ++i) {
      for (std::size_t j = 0; j < bits.size(); ++j)
        rest_[i][j] = couplings.between(bits[i], bits[j]);
    }
    const double negligible = kEliminated * std::abs(entry(largest()));
    for (; rank_ <= kMostDenseRows && std::abs(entry(largest())) > negligible; ++rank_) {
      eliminate(largest());
    }
  }

  std::size_t rank() const { return rank_; }
  /// What the coupling of a bit with itself would be. It is not known for a pivot.
  std::optional<double> own_product(std::size_t k) const {
    return is_pivot_[k] ? std::nullopt : std::optional(std::rint(-rest_[k][k]));
  }

 private:
  using Place = std::pair<std::size_t, std::size_t>;
  double entry(Place place) const { return rest_[place.first][place.second]; }

  Place largest() const {
    Place found(0, rest_.size() - 1);
    for (std::size_t i = 0; i < rest_.size() / 2; ++i) {
      for (std::size_t j = rest_.size() / 2; j < rest_.size(); ++j) {
        if (std::abs(rest_[i][j]) > std::abs(entry(found))) found = {i, j};
      }
    }
    return found;
  }

  void eliminate(Place pivot) {
    const std::vector<double> across = rest_[pivot.first];
    for (std::vector<double>& line : rest_) {
      const double times = line[pivot.second] / across[pivot.second];
      for (std::size_t j = 0; j < line.size(); ++j) line[j] -= times * across[j];
    }
    is_pivot_.set(pivot.first, true);
    is_pivot_.set(pivot.second, true);
  }

  Matrix rest_;
  Bits is_pivot_;
  std::size_t rank_ = 0;
};

/// Some bits with the whole of their inner products.
struct Columns {
  std::vector<Index> bits;
  Matrix products;
};

std::optional<Columns> spanning_columns(const Couplings& couplings, std::span<const Index> bits) {
  const Crosses crosses(couplings, bits);
  if (crosses.rank() == 0 || crosses.rank() > kMostDenseRows || 3 * crosses.rank() >= bits.size())
    return std::nullopt;
  // With this many, short combinations of them reach the unit vectors.
  const std::size_t wanted = 3 * crosses.rank() + 8;
  Columns columns;
  std::vector<double> own;
  for (std::size_t k = 0; k < bits.size() && own.size() < wanted; ++k) {
    const std::optional<double> product = crosses.own_product(k);
    if (!product) continue;
    columns.bits.push_back(bits[k]);
    own.push_back(*product);
  }
  for (std::size_t k = 0; k < own.size(); ++k) {
    std::vector<double>& line = columns.products.emplace_back();
    for (const Index other : columns.bits)
      line.push_back(couplings.between(columns.bits[k], other));
    line[k] = own[k];
  }
  return columns;
}

/// The equation whose unit vector is that combination of the columns, if it is one.
std::optional<Square> equation_along(const Couplings& couplings, const Columns& columns,
                                     std::span<const double> combination) {
  std::vector<double> along(couplings.size());
  for (std::size_t k = 0; k < combination.size(); ++k) {
    along[columns.bits[k]] += combination[k] * columns.products[k][k];
    for (const Couplings::Entry& entry : couplings[columns.bits[k]]) {
      along[entry.bit] += combination[k] * entry.value;
    }
  }
  double level = 0;
  for (std::size_t k = 0; k < combination.size(); ++k)
    level += combination[k] * along[columns.bits[k]];
  if (!(level >= 1)) return std::nullopt;
  Square square;
  square.weight = level / 2;
  for (Index bit = 0; bit < along.size(); ++bit) {
    const double multiple = along[bit] / level;
    if (multiple != std::rint(multiple) || std::abs(multiple) >= kLargestCoefficient)
      return std::nullopt;
    if (multiple == 0) continue;
    square.bits.push_back(bit);
    square.coefficients.push_back(static_cast<std::int64_t>(multiple));
  }
  return square;
}

}  // namespace

void take_dense_rows(Couplings& couplings, Squares& squares, Random& random) {
  std::vector<Index> bits;
  for (Index bit = 0; bit < couplings.size(); ++bit) {
    if (!couplings[bit].empty()) bits.push_back(bit);
  }
  if (bits.size() < 4 || 2 * couplings.entries() < bits.size() * bits.size()) return;
  random.shuffle(bits);
  bits.resize(std::min(bits.size(), 5 * kMostDenseRows + 8));
  const std::optional<Columns> columns = spanning_columns(couplings, bits);
  if (!columns) return;

  Matrix padded = columns->products;
  std::int64_t divisor = 0;
  for (const std::vector<double>& line : padded) {
    for (const double product : line) {
      if (!(std::abs(product) < 0x1p53)) return;
      divisor = std::gcd(divisor, std::llround(product));
    }
  }
  for (std::size_t k = 0; k < padded.size(); ++k)
    padded[k][k] += kOwnLength * static_cast<double>(divisor);
  const std::size_t before = squares.size();
  for (const std::vector<double>& combination : reduce_lattice(std::move(padded))) {
    if (std::optional<Square> square = equation_along(couplings, *columns, combination)) {
      squares.push_back(std::move(*square));
    }
  }
  for (const Square& square : std::span(squares).subspan(before)) couplings.take(square);
  if (couplings.entries() == 0) return;
  couplings.put_back(std::span(squares).subspan(before));
  squares.resize(before);
}

}  // namespace bitclimb::penalties
