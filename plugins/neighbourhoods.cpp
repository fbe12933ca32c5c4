#include <array>
#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

class Flip final : public Neighbourhood {
 public:
  std::uint64_t count(const Bits& x) override { return x.size(); }
  void get(const Bits& /*x*/, std::uint64_t k, Random& /*random*/,
           std::vector<Index>& flips) override {
    flips.push_back(static_cast<Index>(k));
  }
  bool is_single_flips() const override { return true; }
};

class Swap final : public Neighbourhood {
 public:
  std::uint64_t count(const Bits& x) override {
    places_.resize(x.size());
    for (std::vector<Index>& side : sides_) side.clear();
    for (Index bit = 0; bit < x.size(); ++bit) add(bit, x[bit]);
    return pairs();
  }

  std::uint64_t recount(const Bits& x, std::span<const Index> flipped) override {
    for (const Index bit : flipped) {
      remove(bit, !x[bit]);
      add(bit, x[bit]);
    }
    return pairs();
  }

  void get(const Bits& /*x*/, std::uint64_t k, Random& /*random*/,
           std::vector<Index>& flips) override {
    const std::size_t zeros = side(false).size();
    flips.push_back(side(true)[k / zeros]);
    flips.push_back(side(false)[k % zeros]);
  }

 private:
  std::vector<Index>& side(bool value) { return sides_[value ? 1 : 0]; }
  std::uint64_t pairs() const { return std::uint64_t{sides_[0].size()} * sides_[1].size(); }

  void add(Index bit, bool value) {
    places_[bit] = static_cast<Index>(side(value).size());
    side(value).push_back(bit);
  }
  void remove(Index bit, bool value) {
    const Index last = side(value).back();
    side(value)[places_[last] = places_[bit]] = last;
    side(value).pop_back();
  }

  /// The zeros, and the ones.
  std::array<std::vector<Index>, 2> sides_;
  /// Of each bit in its side.
  std::vector<Index> places_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Flip>("flip", "Each move flips one bit.");
  registry.add<Swap>("swap", "Each move exchanges a 1 and a 0, and so keeps the number of ones.");
}
