#include <bitclimb/neighbourhood.hpp>
#include <numeric>

namespace bitclimb {
namespace {

void fetch(Neighbourhood& neighbourhood, const Bits& x, std::uint64_t k, Run& run,
           std::vector<Index>& flips) {
  flips.clear();
  neighbourhood.get(x, k, run.random(), flips);
  // The search may pass over many moves without evaluating one.
  run.stop_if_due();
}

void draw_from(Neighbourhood& neighbourhood, const Bits& x, std::uint64_t count, Run& run,
               std::vector<Index>& flips) {
  // After this many empty draws, moves are so rare that it looks at each in turn.
  constexpr std::uint64_t kDraws = 64;
  flips.clear();
  std::uint64_t k = 0;
  for (std::uint64_t tries = 0; count > 0 && tries < kDraws + count && flips.empty(); ++tries) {
    k = tries < kDraws ? run.random().below_large(count) : (k + 1) % count;
    fetch(neighbourhood, x, k, run, flips);
  }
}

}  // namespace

void Neighbourhood::wander(Bits& x, std::size_t flips, Run& run) {
  std::vector<Index> move;
  std::uint64_t moves = count(x);
  for (std::size_t done = 0; done < flips; done += move.size()) {
    draw_from(*this, x, moves, run, move);
    if (move.empty()) return;
    x.flip(move);
    moves = recount(x, move);
  }
}

Parameter Neighbourhood::parameter() {
  return component<Neighbourhood>("neighbourhood", "The moves that it makes.").defaults_to("flip");
}

Parameter Neighbourhood::inherited_parameter(std::string meaning) {
  return component<Neighbourhood>("neighbourhood", std::move(meaning))
      .defaults_from("local_search.neighbourhood");
}

std::unique_ptr<Neighbourhood> Neighbourhood::make_inherited(const Parameters& parameters) {
  if (!parameters.has("neighbourhood")) return nullptr;
  try {
    auto made = parameters.make<Neighbourhood>("neighbourhood");
    return made->is_single_flips() ? nullptr : std::move(made);
  } catch (const std::bad_cast&) {
    return nullptr;  // A plugin has a kind of its own by that name.
  }
}

Moves::Moves(Neighbourhood& neighbourhood, Solution& x, Run& run)
    : neighbourhood_(neighbourhood), x_(x), run_(run), count_(neighbourhood.count(x.bits())) {}

std::span<const Index> Moves::operator[](std::uint64_t k) {
  if (k >= count_) throw std::out_of_range("there is no move " + std::to_string(k));
  fetch(neighbourhood_, x_.bits(), k, run_, flips_);
  return flips_;
}

std::span<const Index> Moves::next() {
  if (count_ == 0) return {};
  // Equal steps from a random place need no list of the moves, of which there may be billions.
  if (stride_ == 0) {
    position_ = run_.random().below_large(count_);
    do {
      stride_ = 1 + run_.random().below_large(count_);
    } while (std::gcd(stride_, count_) != 1);
  }
  position_ += stride_;
  if (position_ >= count_) position_ -= count_;
  return (*this)[position_];
}

std::span<const Index> Moves::draw() {
  draw_from(neighbourhood_, x_.bits(), count_, run_, flips_);
  return flips_;
}

void Moves::take(std::span<const Index> flips) {
  x_.flip(flips);
  const std::uint64_t count = neighbourhood_.recount(x_.bits(), flips);
  if (std::exchange(count_, count) != count) shuffle();
}

}  // namespace bitclimb
