#include <fmt/core.h>

#include <algorithm>
#include <bitclimb/toolkit/cooling.hpp>
#include <cmath>

namespace bitclimb {
namespace {

/// The two anneals of a round start this many times above and below the centre.
constexpr double kSpread = 1.4;
/// The first rounds cost little, and have far to go, so they spread wider.
constexpr int kSearchingRounds = 4;
constexpr double kSearchingSpread = 2;
/// Enough to forget a solution.
constexpr int kMeltingSweeps = 3;
constexpr double kMeltingHeat = 8;
/// A reheat starts between these shares of the centre.
constexpr double kLeastReheat = 0.3;
constexpr double kMostReheat = 0.8;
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

Temperatures Temperatures::from(const Parameters& p) {
  const Temperatures given{p.get<double>("start"), p.get<double>("end")};
  if (given.end > given.start)
    p.reject("end", fmt::format("it must not be above `start`, {}", given.start));
  return given;
}

Cooling::Cooling(Temperatures temperatures, double sweeps)
    : temperatures_(temperatures), sweeps_(std::max(sweeps, 1.0)) {}

Cooling::Cooling(Temperatures temperatures, double sweeps, double share, const Run& run)
    : Cooling(temperatures, sweeps) {
  run_ = &run;
  began_ = run.progress();
  allowed_ = std::max(share * (1 - began_), 1e-12);
}

bool Cooling::next() {
  constexpr double kTemperatureStep = 1.0 / 128;
  constexpr int kQuenchSweeps = 3;
  progress_ = static_cast<double>(done_) / sweeps_;
  if (run_ != nullptr) progress_ = std::max(progress_, (run_->progress() - began_) / allowed_);
  if (progress_ >= 1) {
    temperature_ = 0;
    return ++quenches_ <= kQuenchSweeps;
  }
  if (progress_ >= cooled_at_ + kTemperatureStep)
    temperature_ = temperatures_.at(cooled_at_ = progress_);
  ++done_;
  return true;
}

void AdaptiveCooling::restart_nearby() {
  stays_near_ = true;
  begin(Kind::quench, 0, 1);
}

void AdaptiveCooling::begin(Kind kind, double heat, double sweeps) {
  kind_ = kind;
  hottest_ = heat * centre_;
  double coldest = std::min(kBelowFreezing * freezing_, hottest_ / 2);
  if (kind == Kind::reheat) {
    hottest_ = std::max(hottest_, kReheatAboveFreezing * freezing_);
    coldest = std::min(kReheatToFreezing * freezing_, hottest_);
  }
  anneal_ = Cooling({hottest_, coldest}, std::ceil(sweeps));
  melting_sweeps_ = stays_near_ || kind == Kind::reheat ? 0 : kMeltingSweeps;
  least_ = HUGE_VAL;
  improved_at_ = 0;
}

bool AdaptiveCooling::next_sweep() {
  if (melting_sweeps_ > 0) {
    --melting_sweeps_;
    temperature_ = kMeltingHeat * hottest_;
    return true;
  }
  // An anneal from the best solution is judged by its second half, since it begins unbeaten.
  if (stays_near_ && anneal_.progress() < 0.5) least_ = HUGE_VAL;
  const bool goes_on = anneal_.next();
  temperature_ = anneal_.temperature();
  return goes_on;
}

AdaptiveCooling::Start AdaptiveCooling::next_anneal(Random& random) {
  const auto spread = [&] { return rounds_ < kSearchingRounds ? kSearchingSpread : kSpread; };
  if (!stays_near_ && (kind_ == Kind::hotter || kind_ == Kind::cooler))
    freezing_ += kNewsOfFreezing * (std::min(improved_at_, hottest_) - freezing_);
  if (kind_ == Kind::hotter) {
    hotter_cost_ = least_;
    begin(Kind::cooler, 1 / spread(), round_length_);
  } else if (kind_ == Kind::cooler) {
    if (least_ > hotter_cost_) centre_ *= 1 + kRiseAgainstFall * (spread() - 1);
    if (least_ < hotter_cost_) centre_ /= spread();
    ++rounds_;
    begin(Kind::reheat, kLeastReheat + (kMostReheat - kLeastReheat) * random.uniform(),
          settings_.reheat * round_length_);
  } else {
    round_length_ =
        kind_ == Kind::quench ? settings_.first_sweeps : settings_.growth * round_length_;
    begin(Kind::hotter, spread(), round_length_);
  }
  return stays_near_ || kind_ == Kind::reheat ? Start::best : Start::random;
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
