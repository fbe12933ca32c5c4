#include <bitclimb/toolkit/local_fields.hpp>
#include <cmath>

namespace bitclimb {
namespace {

/// A form has whole and half weights, which integers hold when they are doubled.
template <class Number>
constexpr double kScale = std::is_integral_v<Number> ? 2 : 1;
constexpr std::size_t kRowsBetweenPolls = 64;

}  // namespace

bool fits_in_32_bits(const QuadraticForm& form) {
  for (Index bit = 0; bit < form.size(); ++bit) {
    double most = std::abs(form.linear[bit]);
    for (const double weight : form.weights_at(bit)) most += std::abs(weight);
    if (4 * most >= LocalFields<std::int32_t>::kNone) return false;
  }
  return true;
}

template <class Number>
LocalFields<Number>::LocalFields(std::size_t size, std::span<const std::uint32_t> offsets,
                                 std::span<const Index> ends, std::span<const double> weights,
                                 double factor, const Poll& poll)
    : offsets_(offsets.first(ends.empty() ? 0 : offsets.size())),
      ends_(ends),
      weights_(weights),
      factor_(factor),
      bits_(size),
      deltas_(large_vector<Number>((size + detail::kLanes - 1) / detail::kLanes * detail::kLanes)),
      ways_(deltas_.size(), 1),
      locks_(deltas_.size(), -kNone) {
  std::ranges::fill(std::span(deltas_).subspan(size), kNone);
  is_dense_ = kEntriesInAStep * ends.size() > size * deltas_.size();
  if (is_dense_) {
    fill_matrix(poll);
    return;
  }
  reserve_large(couplings_, weights.size());
  for (const double weight : weights) couplings_.push_back(static_cast<Number>(factor * weight));
}

template <class Number>
LocalFields<Number>::LocalFields(const QuadraticForm& form, const Poll& poll)
    : LocalFields(form.size(), form.offsets, form.ends, form.weights, 2 * kScale<Number>, poll) {
  for (Index bit = 0; bit < form.size(); ++bit) {
    poll.at(bit, kRowsBetweenPolls);
    const std::span<const double> weights = form.weights_at(bit);
    const double gain = std::reduce(weights.begin(), weights.end(), form.linear[bit]);
    deltas_[bit] = static_cast<Number>(-kScale<Number> * gain);
  }
  if (kAssertions) first_deltas_ = deltas_;
}

template <class Number>
LocalFields<Number>::LocalFields(const Costs& costs, const Poll& poll)
    : LocalFields(costs.linear.size(), costs.pairs.offsets, costs.pairs.indices, costs.pairs.values,
                  1, poll) {
  std::ranges::transform(costs.linear, deltas_.begin(),
                         [](double cost) { return static_cast<Number>(cost); });
  is_sorted_ = true;
  first_cost_ = cost_ = costs.constant;
  if (kAssertions) first_deltas_ = deltas_;
}

template <class Number>
void LocalFields<Number>::fill_matrix(const Poll& poll) {
  reserve_large(matrix_, bits_.size() * deltas_.size());
  for (Index bit = 0; bit < bits_.size(); ++bit) {
    poll.at(bit, kRowsBetweenPolls);
    matrix_.resize(matrix_.size() + deltas_.size());
    for (std::uint32_t e = offsets_[bit]; e < offsets_[bit + 1]; ++e)
      matrix_[bit * deltas_.size() + ends_[e]] = static_cast<Number>(factor_ * weights_[e]);
  }
}

template <class Number>
Number LocalFields<Number>::coupling(Index first, Index second) {
  // Such a matrix takes 32 MB at most.
  constexpr std::size_t kMostBitsInAMatrix = 2048;
  if (matrix_.empty() && bits_.size() <= kMostBitsInAMatrix) fill_matrix({});
  if (!matrix_.empty()) return matrix_[first * deltas_.size() + second];
  if (neighbours(first).size() > neighbours(second).size()) std::swap(first, second);
  const std::span<const Index> line = neighbours(first);
  const auto at =
      is_sorted_ ? std::ranges::lower_bound(line, second) : std::ranges::find(line, second);
  return at != line.end() && *at == second ? couplings_[offsets_[first] + (at - line.begin())] : 0;
}

template <class Number>
Number LocalFields<Number>::delta(std::span<const Index> flips) {
  Number total = 0;
  for (std::size_t k = 0; k < flips.size(); ++k) {
    total += deltas_[flips[k]];
    for (const Index earlier : flips.first(offsets_.empty() ? 0 : k))
      total += ways_[flips[k]] * ways_[earlier] * coupling(flips[k], earlier);
  }
  return total;
}

template <class Number>
auto LocalFields<Number>::flip_and_scan(Index bit) -> Least {
  if (!is_dense_) {
    flip(bit);
    return scan();
  }
  const Least least =
      kernels_.add_and_scan(arrays(), &matrix_[bit * deltas_.size()], flip_alone(bit));
  BITCLIMB_ASSERT(!audit_.is_due() || is_consistent());
  return least;
}

template <class Number>
Index LocalFields<Number>::find(Number delta, Among among, Random& random) {
  detail::Arrays<Number> searched = arrays();
  if (among == Among::all) searched.bars = nullptr;
  const std::size_t from = detail::kLanes * random.below(deltas_.size() / detail::kLanes);
  return static_cast<Index>(kernels_.find(searched, delta, from));
}

template <class Number>
void LocalFields<Number>::mark() {
  if (is_dense_) marked_deltas_ = deltas_;
  marked_cost_ = cost_;
}

template <class Number>
void LocalFields<Number>::undo(std::span<const Index> flips) {
  for (const Index bit : flips) is_dense_ ? void(flip_alone(bit)) : flip(bit);
  if (is_dense_) deltas_ = marked_deltas_;
  cost_ = marked_cost_;
}

template <class Number>
bool LocalFields<Number>::is_consistent() const {
  // Costs that are not whole leave rounding errors, in proportion to the sizes of their terms.
  constexpr double kTolerance = 1e-9;
  if (first_deltas_.empty()) return true;  // It was made by code without assertions.
  double cost = first_cost_;
  double all_sizes = std::abs(cost);
  for (Index bit = 0; bit < bits_.size(); ++bit) {
    const auto linear = static_cast<double>(first_deltas_[bit]);
    double pairs = 0;
    double sizes = std::abs(linear);
    for (std::uint32_t e = offsets_[bit]; e < offsets_[bit + 1]; ++e) {
      pairs += bits_[ends_[e]] ? factor_ * weights_[e] : 0;
      sizes += std::abs(factor_ * weights_[e]);
    }
    cost += bits_[bit] ? linear + pairs / 2 : 0;
    all_sizes += sizes;
    const double delta = (bits_[bit] ? -1 : 1) * (linear + pairs);
    if (std::abs(static_cast<double>(deltas_[bit]) - delta) > kTolerance * sizes) return false;
  }
  return std::abs(cost - cost_) <= kTolerance * all_sizes;
}

template class LocalFields<double>;
template class LocalFields<std::int32_t>;

}  // namespace bitclimb
