// Where to look for blocks, and when to stop.

#include <algorithm>
#include <cmath>

#include "toolkit/penalties/block.hpp"
#include "toolkit/penalties/steps.hpp"

namespace bitclimb::penalties {
namespace {

/// It gives up on one way of choosing pairs after reading this many entries in vain, and all
/// entries once more.
constexpr std::uint64_t kPatience = 100'000;
/// Real rows take a fraction of this, and the cliques of a dense graph would take far more.
constexpr std::uint64_t kMostPasses = 200;
/// What an attempt costs beside its reading.
constexpr std::size_t kAttempt = 50;

class Peeling {
 public:
  Peeling(Couplings& couplings, Squares& squares, std::size_t shortest, Random& random)
      : couplings_(couplings),
        squares_(squares),
        shortest_(shortest),
        random_(random),
        patience_(kPatience + couplings.entries()),
        end_(couplings.work() + 10 * kPatience + kMostPasses * couplings.entries()) {}

  /// A penalty is mostly a bit's strongest coupling, and the strongest bits are mostly in one.
  /// Returns whether it found any.
  bool from_the_strongest(Standard standard) {
    const std::size_t before = squares_.size();
    std::vector<std::pair<double, Index>> heap;
    heap.reserve(couplings_.size());
    for (Index bit = 0; bit < couplings_.size(); ++bit)
      heap.emplace_back(couplings_.strongest(bit), bit);
    std::ranges::make_heap(heap);
    for (found_at_ = couplings_.work(); !heap.empty() && has_patience();) {
      std::pop_heap(heap.begin(), heap.end());
      const Index bit = heap.back().second;
      const double strongest = couplings_.strongest(bit);
      const auto is_strongest = [&](const auto& entry) {
        return std::abs(entry.value) == strongest;
      };
      if (strongest == 0 ||
          (strongest == heap.back().first &&
           !attempt(bit, std::ranges::find_if(couplings_[bit], is_strongest)->bit, standard))) {
        heap.pop_back();
        continue;
      }
      heap.back().first = strongest;
      std::push_heap(heap.begin(), heap.end());
    }
    return squares_.size() > before;
  }

  /// Where rows overlap, the strongest couplings are in several.
  bool from_anywhere(Standard standard) {
    const std::size_t before = squares_.size();
    found_at_ = couplings_.work();
    for (const Index bit : random_.permutation(couplings_.size())) {
      if (!has_patience()) break;
      if (couplings_[bit].size() > 1) attempt(bit, draw_partner(bit), standard);
    }
    return squares_.size() > before;
  }

 private:
  bool has_patience() const { return couplings_.work() < std::min(found_at_ + patience_, end_); }

  /// In proportion to the size of the coupling.
  Index draw_partner(Index bit) {
    double left = 0;
    for (const Couplings::Entry& entry : couplings_[bit]) left += std::abs(entry.value);
    left *= random_.uniform();
    for (const Couplings::Entry& entry : couplings_[bit]) {
      left -= std::abs(entry.value);
      if (left < 0) return entry.bit;
    }
    return couplings_[bit].back().bit;
  }

  bool attempt(Index first, Index second, Standard standard) {
    couplings_.spend(kAttempt);
    std::optional<Square> square = grow_block(couplings_, first, second, standard, random_);
    if (!square || square->size() < shortest_) return false;
    couplings_.take(*square);
    squares_.push_back(std::move(*square));
    found_at_ = couplings_.work();
    return true;
  }

  Couplings& couplings_;
  Squares& squares_;
  std::size_t shortest_;
  Random& random_;
  std::uint64_t patience_;
  std::uint64_t end_;
  std::uint64_t found_at_ = 0;
};

}  // namespace

void take_blocks(Couplings& couplings, Squares& squares, std::size_t shortest, Random& random) {
  Peeling peeling(couplings, squares, shortest, random);
  do {
    do {
      peeling.from_the_strongest(Standard::exact);
    } while (peeling.from_anywhere(Standard::exact));
  } while (peeling.from_the_strongest(Standard::sound) || peeling.from_anywhere(Standard::sound) ||
           peeling.from_the_strongest(Standard::doubtful));
}

}  // namespace bitclimb::penalties
