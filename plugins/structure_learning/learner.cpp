#include "learner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bitclimb::learning {
namespace {

/// A missing pair is among half of the bits one time in four, so this many miss it one time in 100.
constexpr std::size_t kCleanTests = 16;
/// A guess costs one evaluation, and finding a term by halving about this many for each of its
/// bits.
constexpr double kHalvingsForABit = 3;
/// Even one without terms is flipped alone, and with all before it.
constexpr double kProbesForABit = 2;
/// A term of this many bits with large ones inside it is part of a table, and no lone trap. Such
/// tables hide from random flips, so it expects one for each bit, and wider.
constexpr std::size_t kWideTable = 7;
/// With fewer terms of several bits, a forecast is mostly chance.
constexpr double kTermsToForecast = 6;
/// With this share of the allowance spent, a forecast may still be twice too high: a dense table
/// may have come early.
constexpr double kShareOfDoubt = 0.06;

}  // namespace

Learner::Learner(const Solution& centre, std::function<double(const Run&)> allowance, Run& run)
    : gains_(centre),
      polynomial_(centre.size()),
      allowance_(std::move(allowance)),
      outside_(run.random().permutation(centre.size())),
      is_open_(centre.size()) {
  // A bit that is declared fixed is known to be refused.
  Bits flipped = centre.bits();
  std::erase_if(outside_, [&](Index bit) {
    flipped.flip(bit);
    const std::optional<Score> known = run.recall(flipped);
    flipped.flip(bit);
    return known && !known->has_value();
  });
}

bool Learner::learn(Run& run) {
  if (!hunt([&] { return admit(run.random()); }, run)) return false;
  std::size_t clean = 0;
  std::size_t terms = polynomial_.terms().size();
  const auto test = [&] {
    if (std::exchange(terms, polynomial_.terms().size()) != terms) clean = 0;
    if (clean++ >= kCleanTests || admitted_.empty()) return false;
    Flips some = admitted_;
    run.random().shuffle(some);
    // Terms of many bits show only among most of them.
    some.resize(clean % 4 == 0 ? (3 * some.size() + 3) / 4 : (some.size() + 1) / 2);
    hunts_.emplace_back(std::move(some));
    return true;
  };
  return hunt(test, run);
}

bool Learner::correct(Flips flips, Run& run) {
  if (flips.empty()) return true;
  hunts_.emplace_back(std::move(flips));
  return hunt([] { return false; }, run);
}

bool Learner::admit(Random& random) {
  if (outside_.empty()) return false;
  Flips suspects = admitted_;
  random.shuffle(suspects);
  std::ranges::stable_partition(suspects, [&](Index bit) { return !is_open_[bit]; });
  is_open_.set(outside_.back(), true);
  suspects.insert(suspects.begin(), outside_.back());
  hunts_.push_back(Hunt::guess({outside_.back()}));
  hunts_.emplace_back(std::move(suspects));
  admitted_.push_back(outside_.back());
  outside_.pop_back();
  unaccounted_ -= kProbesForABit;
  return true;
}

bool Learner::hunt(const std::function<bool()>& more, Run& run) {
  while (true) {
    const Batch batch = fill_batch(more, run);
    if (batch.probes.empty() || has_given_up_) return !has_given_up_;
    has_given_up_ = is_too_expensive(allowance_(run));
    if (has_given_up_) return false;
    const std::uint64_t before = run.evaluations();
    gains_.measure(batch.probes, run);
    measured_ += run.evaluations() - before;
    unaccounted_ += static_cast<double>(batch.probes.size());
    for (const std::size_t order : batch.guessed_orders) ++luck_[order].tries;
  }
}

Learner::Batch Learner::fill_batch(const std::function<bool()>& more, Run& run) {
  Batch batch;
  // The hunts before this place wait for the batch.
  std::size_t place = 0;
  while (batch.probes.size() < run.workers() && !has_given_up_ &&
         (place < hunts_.size() || more())) {
    run.stop_if_due();
    Hunt& next = hunts_[place];
    const std::size_t order = next.flips().size();
    const bool is_dropped =
        next.is_guess() && order > 1 && !gains_.find(next.flips()) && !is_worth_guessing(order);
    const Hunt::Step step =
        is_dropped ? Hunt::Step::found_nothing
                   : next.advance([&](const Flips& flips) { return is_wrong(flips, next); });
    if (step == Hunt::Step::needs_gain) {
      ++place;
      if (std::ranges::find(batch.probes, key_of(needed_), key_of) != batch.probes.end()) continue;
      batch.probes.push_back(needed_);
      if (next.is_guess()) batch.guessed_orders.push_back(order);
    } else if (step == Hunt::Step::found_nothing) {
      if (!next.is_guess()) is_open_.set(next.first_suspect(), false);
      hunts_.erase(hunts_.begin() + static_cast<std::ptrdiff_t>(place));
    } else {
      // Its guesses go first, and may spare the waiting hunts their work.
      add_term(Flips(next.flips()), next.is_guess(), run);
      for (Hunt& other : hunts_) other.start_again();
      place = 0;
      batch = {};
    }
  }
  return batch;
}

std::optional<Learner::Residual> Learner::residual_at(const Flips& flips) {
  const std::optional<double> gain = gains_.find(flips);
  if (!gain) {
    needed_ = flips;
    return std::nullopt;
  }
  has_given_up_ |= std::isnan(*gain);
  const Polynomial::Sum sum = polynomial_.sum(flips);
  // Each single gain is a difference of two values, and the centre's is in them all.
  const double measurements = sum.measurements + static_cast<double>(4 * flips.size());
  return Residual{*gain - sum.gain, gains_.precision() * measurements};
}

std::optional<bool> Learner::is_wrong(const Flips& flips, const Hunt& asker) {
  const std::optional<Residual> whole = residual_at(flips);
  if (!whole) return std::nullopt;
  const bool is_off = std::abs(whole->size) > whole->rounding;
  if (!is_off || asker.is_guess() || asker.is_trimming()) return is_off;
  // With several workers, what is wrong without its own bit is for another hunt to find.
  Flips others = flips;
  if (std::erase(others, asker.first_suspect()) == 0 ||
      std::ranges::none_of(others, [&](Index bit) { return is_open_[bit]; })) {
    return true;
  }
  const std::optional<Residual> theirs = residual_at(others);
  if (!theirs) return std::nullopt;
  return std::abs(whole->size - theirs->size) > whole->rounding + theirs->rounding;
}

void Learner::add_term(const Flips& bits, bool was_guessed, Run& run) {
  if (bits.size() > kMostOrder || bits.empty()) {
    has_given_up_ = true;
    return;
  }
  const bool is_new = !polynomial_.has(bits);
  polynomial_.add(bits, gains_.find(bits).value_or(0));
  if (!is_new) return;
  run.count("structure_learning.terms");
  if (bits.size() == 1) return;
  ++found_[bits.size()];
  if (bits.size() >= kWideTable && holds_a_large_term(bits))
    widest_table_ = std::max(widest_table_, bits.size());
  spent_[bits.size()] += std::max(std::exchange(unaccounted_, 0), 1.0);
  // One that halving found might have been guessed, which gives guessing another chance.
  luck_[bits.size()].hits += was_guessed ? 1 : 0.1;
  guess_near(bits);
}

bool Learner::holds_a_large_term(Flips bits) const {
  std::ranges::sort(bits);
  return std::ranges::any_of(bits, [&](Index bit) {
    return std::ranges::any_of(polynomial_.terms_at(bit), [&](Index place) {
      const Flips& inner = polynomial_.terms()[place].bits;
      return inner.size() < bits.size() && 2 * inner.size() > bits.size() &&
             std::ranges::includes(bits, inner);
    });
  });
}

// Objectives that are sums of small tables have all the terms within each table.
void Learner::guess_near(const Flips& bits) {
  const auto guess = [&](Flips guessed) {
    if (!gains_.find(guessed)) hunts_.push_front(Hunt::guess(std::move(guessed)));
  };
  if (bits.size() == 2 && is_worth_guessing(2)) {
    for (const std::size_t k : {0, 1}) {
      for (const Index far : polynomial_.partners(bits[k])) {
        if (far != bits[1 - k]) guess({bits[1 - k], far});
      }
    }
  }
  if (!is_worth_guessing(bits.size() + 1)) return;
  for (const Index other : polynomial_.partners(bits.front())) {
    Flips larger = bits;
    bool has_all = std::ranges::find(bits, other) == bits.end();
    for (std::size_t k = 0; k < bits.size() && has_all; ++k) {
      larger[k] = other;
      has_all = polynomial_.has(larger);
      larger[k] = bits[k];
    }
    larger.push_back(other);
    if (has_all) guess(std::move(larger));
  }
}

bool Learner::is_worth_guessing(std::size_t order) const {
  return luck_[order].hits * kHalvingsForABit * static_cast<double>(order) > luck_[order].tries - 5;
}

bool Learner::is_too_expensive(double allowance) const {
  const auto measured = static_cast<double>(measured_);
  if (measured == 0 || measured >= allowance) return measured > 0;
  const double doubt = kShareOfDoubt * allowance / measured;
  return forecast() > allowance * (1 + doubt * doubt);
}

// A term of k bits has been seen only if all k have been admitted.
double Learner::forecast() const {
  auto total =
      static_cast<double>(measured_) + kProbesForABit * static_cast<double>(outside_.size());
  if (widest_table_ > 0) total += static_cast<double>(polynomial_.size() << (widest_table_ + 1));
  if (std::accumulate(found_.begin(), found_.end(), 0.0) < kTermsToForecast) return total;
  const auto admitted = static_cast<double>(admitted_.size());
  const auto all = static_cast<double>(admitted_.size() + outside_.size());
  double times = all / admitted;
  for (std::size_t order = 2; order <= std::min(kMostOrder, admitted_.size()); ++order) {
    const auto before = static_cast<double>(order - 1);
    times *= (all - before) / (admitted - before);
    // One alone may be there by great luck; and the more bits terms have, the more of them hide by
    // cancelling each other.
    const double hiding = std::max(1.0, before - 1);
    if (found_[order] > 1) total += spent_[order] * (1 - 1 / found_[order]) * (times - 1) * hiding;
  }
  return total;
}

}  // namespace bitclimb::learning
