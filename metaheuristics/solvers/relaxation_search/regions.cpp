#include "regions.hpp"

#include <algorithm>

namespace bitclimb::relaxation {
namespace {

/// The first regions have about this many bits, which takes a few milliseconds.
constexpr double kFirstBits = 300;
constexpr double kFirstShare = 0.25;
/// A region grows by this factor when it was too easy, and shrinks when too hard. The steps start
/// larger, by the second number over the tries so far.
constexpr double kGrowth = 1.05;
constexpr double kEarlyGrowth = 1.5;
/// What is kept of a kind's record at each of its tries, since what pays changes as a run goes on.
constexpr double kMemory = 0.95;
/// The successes that each kind is credited with, so that none is given up.
constexpr double kHope = 0.3;

}  // namespace

Regions::Regions(const BinaryProgram& program, const std::vector<IntegerBits>& integers)
    : program_(program), integers_(integers) {
  for (Record& record : records_) {
    record.share = std::min(kFirstShare, kFirstBits / static_cast<double>(program.size()));
  }
  for (const Kind kind : {Kind::related_ones, Kind::random_ones}) {
    double& share = records_.at(static_cast<std::size_t>(kind)).share;
    share = std::min(kFirstShare, 4 * share);
  }
}

/// Each kind gets work in proportion to its recent successes.
void Regions::choose_kind(bool has_guide, Random& random) {
  const std::size_t kinds = has_guide ? kKinds : static_cast<std::size_t>(Kind::disagreeing);
  double soonest = HUGE_VAL;
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    const Record& record = records_.at(kind);
    const double wait = random.exponential() * (record.work + 1) / (record.successes + kHope);
    if (wait >= soonest) continue;
    soonest = wait;
    kind_ = static_cast<Kind>(kind);
  }
}

void Regions::learn(Outcome outcome, std::uint64_t work) {
  Record& record = records_.at(static_cast<std::size_t>(kind_));
  if (getenv("V") && atoi(getenv("V")) > 1) fprintf(stderr, "kind %d share %.3f\n", int(kind_), record.share);
  const double growth = kGrowth + kEarlyGrowth / ++record.tries;
  if (outcome == Outcome::exhausted) record.share = std::min(record.share * growth, 1.0);
  if (outcome == Outcome::unfinished) record.share /= growth;
  record.successes = kMemory * record.successes + (outcome == Outcome::improved ? 1 : 0);
  record.work = kMemory * record.work + static_cast<double>(work);
}

/// Half of the time, a bit that is at its dearer value.
Index Regions::draw_start(const Bits& x, Random& random) const {
  const Index first = random.below(x.size());
  if (random.chance(0.5)) return first;
  for (std::size_t k = 0; k < x.size(); ++k) {
    const auto bit = static_cast<Index>((first + k * 7919) % x.size());
    if (program_.costs.linear[bit] * (x[bit] ? 1 : -1) > 0) return bit;
  }
  return first;
}

template <class Counts>
void Regions::spread(Index start, std::size_t count, Counts counts, Random& random) {
  const Constraints& constraints = program_.constraints;
  Bits is_seen(constraints.rows.size());
  Bits is_reached(program_.size());
  std::vector<Index> rows;
  std::vector<Index> bits;
  const auto reach = [&](Index bit) {
    if (is_reached[bit] || count == 0) return;
    is_reached.flip(bit);
    fixings_[bit] = Fixing::open;
    count -= counts(bit) ? 1 : 0;
    for (const Index row : constraints.columns[bit].indices) {
      if (!is_seen[row]) rows.push_back(row);
      is_seen.set(row, true);
    }
    work_ += constraints.columns[bit].size();
  };
  reach(start);
  for (std::size_t next = 0; count > 0; ++next) {
    // Where the rows lead no further, it goes on somewhere else.
    for (Index bit = random.below(program_.size()), left = program_.size(); next == rows.size() && count > 0;) {
      if (left-- == 0) return;
      reach(bit = (bit + 1) % program_.size());
    }
    if (count == 0) return;
    // Of two rows that wait, the shorter says more about what belongs together.
    const auto draw = [&] { return next + random.below(std::min<std::size_t>(rows.size() - next, 2 * next + 8)); };
    const std::size_t a = draw();
    const std::size_t b = draw();
    std::swap(rows[next], rows[constraints.rows[rows[a]].size() <= constraints.rows[rows[b]].size() ? a : b]);
    bits.assign(constraints.rows[rows[next]].indices.begin(), constraints.rows[rows[next]].indices.end());
    if (bits.size() > count) random.shuffle(bits);
    for (const Index bit : bits) reach(bit);
    work_ += 2 * bits.size();
  }
}

void Regions::open_least(std::vector<std::pair<double, Index>>& ranked, std::size_t count) {
  count = std::min(count, ranked.size());
  std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(count));
  for (const auto& entry : std::span(ranked).first(count)) fixings_[entry.second] = Fixing::open;
}

std::vector<Fixing> Regions::choose(const Bits& x, const Guide& guide, Random& random) {
  choose_kind(!guide.values.empty(), random);
  const bool is_of_ones = kind_ == Kind::related_ones || kind_ == Kind::random_ones;
  const double share = records_.at(static_cast<std::size_t>(kind_)).share;
  const auto count = 2 + static_cast<std::size_t>(share * static_cast<double>(is_of_ones ? x.count() : x.size()));
  fixings_.resize(x.size());
  for (Index bit = 0; bit < x.size(); ++bit) {
    fixings_[bit] = is_of_ones && !x[bit] ? Fixing::open : fixing_at(x[bit]);
  }
  work_ += 8 * x.size();

  if (kind_ == Kind::connected || kind_ == Kind::related_ones) {
    spread(draw_start(x, random), count, [&](Index bit) { return !is_of_ones || x[bit]; }, random);
  } else {
    std::vector<std::pair<double, Index>> ranked;
    for (Index bit = 0; bit < x.size(); ++bit) {
      if (is_of_ones && !x[bit]) continue;
      double rank = random.exponential();
      if (!is_of_ones) {
        // RINS (Danna and others, 2005) opens where the relaxation differs. The other kind opens
        // where a flip would cost the relaxation little.
        const double apart = std::abs(guide.values[bit] - (x[bit] ? 1 : 0));
        const double price = std::max(guide.reduced_costs[bit] * (x[bit] ? -1 : 1), 0.0);
        rank = kind_ == Kind::doubtful ? (price + 1e-3) * (0.5 + rank) : apart > 1e-6 ? -apart / rank : (price + 1) * rank * rank * rank;
      }
      ranked.emplace_back(rank, bit);
    }
    open_least(ranked, count);
    work_ += 16 * ranked.size();
  }
  for (const IntegerBits& integer : integers_) {
    if (std::ranges::none_of(integer.bits, [&](Index bit) { return fixings_[bit] == Fixing::open && (!is_of_ones || x[bit]); })) continue;
    for (const Index bit : integer.bits) fixings_[bit] = Fixing::open;
  }
  return fixings_;
}

}  // namespace bitclimb::relaxation
