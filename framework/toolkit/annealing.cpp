#include <algorithm>
#include <bitclimb/anneals.hpp>
#include <cmath>

namespace bitclimb {
namespace {

/// The two anneals of a round start this many times above and below the centre.
constexpr double kSpread = 1.4;
/// The first rounds cost little, and have far to go, so they spread wider.
constexpr int kSearchingRounds = 4;
constexpr double kSearchingSpread = 2;
/// From one round to the next. Faster growth wastes more of the last round, and slower has no long
/// anneal.
constexpr double kRoundGrowth = 1.8;
/// Enough to forget a solution, and to reach a local optimum.
constexpr double kMeltingSweeps = 3;
constexpr double kMeltingHeat = 8;
constexpr double kQuenchingSweeps = 3;
/// A reheat starts between these shares of the centre, and is that many times as long as an anneal.
constexpr double kLeastReheat = 0.3;
constexpr double kMostReheat = 0.8;
constexpr double kReheatLength = 1.5;
/// An anneal ends at this share of the temperature at which earlier ones last improved.
constexpr double kBelowFreezing = 0.6;

/// A reheat lingers about that temperature, where the best solutions turn up.
constexpr double kReheatAboveFreezing = 1.25;
constexpr double kReheatToFreezing = 0.95;
/// The weight of the latest anneal in that temperature.
constexpr double kNewsOfFreezing = 0.4;
/// Where both anneals are too hot, either may win, so the centre rises by less than it falls.
constexpr double kRiseAgainstFall = 0.5;

/// Evenly spaced quantiles, shuffled, so that any stretch of them is a fair sample.
template <class Quantile>
std::vector<float> table_of(Quantile quantile) {
  constexpr std::size_t kQuantiles = 16 * kThermalDraws;
  std::vector<float> table(kQuantiles);
  for (std::size_t k = 0; k < kQuantiles; ++k) {
    table[k] = static_cast<float>(quantile((static_cast<double>(k) + 0.5) / kQuantiles));
  }
  Random(1).shuffle(table);
  return table;
}

std::span<const float> stretch_of(const std::vector<float>& table, Random& random) {
  return std::span(table).subspan(random.below(table.size() - kThermalDraws), kThermalDraws);
}

}  // namespace

Anneals::Anneals(double temperature, double first_sweeps)
    : centre_(temperature), round_length_(first_sweeps) {
  begin(Kind::hotter, kSearchingSpread, round_length_);
}

double Anneals::progress() const { return std::clamp(sweep_ / length_, 0.0, 1.0); }

double Anneals::temperature() const {
  if (sweep_ < 0) return kMeltingHeat * hottest_;
  return sweep_ >= length_ ? 0 : hottest_ + (coldest_ - hottest_) * progress();
}

bool Anneals::is_over() const { return sweep_ >= length_ + kQuenchingSweeps; }

void Anneals::begin(Kind kind, double heat, double length) {
  kind_ = kind;
  hottest_ = heat * centre_;
  coldest_ = std::min(kBelowFreezing * freezing_, hottest_ / 2);
  if (kind == Kind::reheat) {
    hottest_ = std::max(hottest_, kReheatAboveFreezing * freezing_);
    coldest_ = std::min(kReheatToFreezing * freezing_, hottest_);
  }
  length_ = std::ceil(length);
  sweep_ = kind == Kind::reheat ? 0 : -kMeltingSweeps;
  improved_at_ = 0;
}

Anneals::Start Anneals::next(Random& random) {
  const double cost = std::exchange(least_, HUGE_VAL);
  const auto spread = [&] { return rounds_ < kSearchingRounds ? kSearchingSpread : kSpread; };
  if (kind_ != Kind::reheat)
    freezing_ += kNewsOfFreezing * (std::min(improved_at_, hottest_) - freezing_);
  if (kind_ == Kind::hotter) {
    hotter_cost_ = cost;
    begin(Kind::cooler, 1 / spread(), round_length_);
  } else if (kind_ == Kind::cooler) {
    if (cost > hotter_cost_) centre_ *= 1 + kRiseAgainstFall * (spread() - 1);
    if (cost < hotter_cost_) centre_ /= spread();
    begin(Kind::reheat, kLeastReheat + (kMostReheat - kLeastReheat) * random.uniform(),
          kReheatLength * round_length_);
    return Start::from_the_best;
  } else {
    ++rounds_;
    round_length_ *= kRoundGrowth;
    begin(Kind::hotter, spread(), round_length_);
  }
  return Start::anywhere;
}

std::span<const float> metropolis_draws(Random& random) {
  static const std::vector<float> table = table_of([](double p) { return -portable_log(p); });
  return stretch_of(table, random);
}

std::span<const float> heat_bath_draws(Random& random) {
  static const std::vector<float> table =
      table_of([](double p) { return -portable_log(-portable_log(p)); });
  return stretch_of(table, random);
}

}  // namespace bitclimb
