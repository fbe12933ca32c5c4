// After Merz and Katayama's randomised k-opt, in the reading that matches the paper's Table 2.

#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

class RandK final : public LocalSearch {
 public:
  void improve(Solution& x, Run& run) override {
    if (order_.empty()) order_ = run.random().permutation(x.size());
    Score before;
    do {
      before = x.score();
      run.within({}, x, [&] { pass(x, run); });
    } while (x.score() > before);
  }

 private:
  void pass(Solution& x, Run& run) {
    Scanner free_bits(x);
    while (true) {
      // This step may undo the next one. `kopt` is the search without that weakness.
      run.random().shuffle(order_);
      for (const Index bit : order_) {
        if (x.gain(bit) <= 0) continue;
        free_bits.flip(bit);
        free_bits.lock(bit);
      }
      const std::optional<Scanner::Move> best = free_bits.scan().unlocked;
      if (!best) return;
      free_bits.flip(best->bit);
      free_bits.lock(best->bit);
      if (free_bits.locked_count() == x.size()) return;
    }
  }

  std::vector<Index> order_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<RandK>("randk",
                      "The paper's randomised k-opt: descents that alternate with forced flips.");
}
