#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

class BestImprovement final : public LocalSearch {
 public:
  void improve(Solution& x, Run& /*run*/) override {
    Scanner scanner(x);
    for (auto best = scanner.scan().overall; best && best->gain > 0;
         best = scanner.scan().overall) {
      scanner.flip(best->bit);
    }
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<BestImprovement>("best_improvement",
                                "Looks at every neighbour, and takes the best while it improves.");
}
