#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

class FirstImprovement final : public LocalSearch {
 public:
  explicit FirstImprovement(const Parameters& p) : reshuffle_(p.get<bool>("reshuffle")) {}

  void improve(Solution& x, Run& run) override {
    if (order_.empty() || !reshuffle_) order_ = run.random().permutation(x.size());
    std::size_t next = 0;
    for (std::size_t failures = 0; failures < x.size();) {
      // A new order is drawn one bit at a time, since most of it is never reached.
      if (reshuffle_) std::swap(order_[next], order_[next + run.random().below(x.size() - next)]);
      const Index bit = order_[next];
      next = next + 1 == x.size() ? 0 : next + 1;
      if (x.gain(bit) > 0) {
        x.flip(bit);
        failures = 0;
        if (reshuffle_) next = 0;
      } else {
        ++failures;
      }
    }
  }

 private:
  bool reshuffle_;
  std::vector<Index> order_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<FirstImprovement>(
      "first_improvement", "Tries bits in a random order, and takes the first flip that improves.",
      {boolean("reshuffle", "Starts a new order after each flip, as the paper does.")
           .defaults_to(true)});
}
