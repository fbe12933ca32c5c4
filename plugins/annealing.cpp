#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <cmath>

namespace {

using namespace bitclimb;

class Annealing final : public LocalSearch {
 public:
  explicit Annealing(const Parameters& p)
      : start_(p.get<double>("start")), end_(p.get<double>("end")) {
    if (end_ > start_) p.reject("end", fmt::format("it must not be above `start`, {}", start_));
    if (p.has("scale")) scale_ = p.get<double>("scale");
    if (p.has("sweeps") || !p.budget().bounded()) {
      length_.evaluations = p.get_or<std::uint64_t>("sweeps", 1000) * p.problem().size();
    }
  }

  void improve(Solution& x, Run& run) override {
    // The scope ends with any budget around it, so the cooling always fits the time there is.
    run.within(length_, x, [&] {
      if (!scale_) scale_ = typical_gain(run);
      cool(x, run, *scale_);
    });
  }

 private:
  /// The root mean square of a flip's change in value, at a random solution.
  static double typical_gain(Run& run) {
    const Solution sample = run.evaluate(run.random().bits(run.size()));
    const std::size_t count = std::min<std::size_t>(run.size(), 100);
    double squares = 0;
    std::vector<Index> bits;
    run.random().sample(run.size(), count, bits);
    for (const Index& bit : bits) {
      const double change = sample.score_after({&bit, 1}).merit - sample.score().merit;
      squares += change * change;
    }
    return std::sqrt(squares / static_cast<double>(count));
  }

  [[noreturn]] void cool(Solution& x, Run& run, double scale) const {
    constexpr int kMovesAtOneTemperature = 64;
    constexpr double kHopeless = 16;
    Random& random = run.random();
    const std::vector<Index> order = random.permutation(x.size());
    for (std::size_t next = 0;;) {
      const double temperature = scale * (start_ + (end_ - start_) * run.progress());
      for (int move = 0; move < kMovesAtOneTemperature; ++move) {
        const Index bit = order[next];
        next = next + 1 == order.size() ? 0 : next + 1;
        const double gain = x.gain(bit);
        if (gain >= 0 ||
            (-gain < kHopeless * temperature && -gain < temperature * random.exponential())) {
          x.flip(bit);
        }
      }
    }
  }

  double start_;
  double end_;
  std::optional<double> scale_;
  Budget length_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Annealing>(
      "annealing", "Simulated annealing, with temperatures set from the problem's typical gain.",
      {integer("sweeps",
               "Passes over the bits. By default 1000, or all of its own budget; fewer if less is "
               "left.")
           .optional()
           .range(1, 1e11)
           .tune(10, 10'000),
       real("start", "The first temperature, in units of `scale`.")
           .defaults_to(0.4)
           .range(0)
           .tune(0.2, 2),
       real("end", "The last temperature, in units of `scale`.")
           .defaults_to(0.06)
           .range(0)
           .tune(0.01, 0.2),
       real("scale", "By default, the root mean square of the gains at a random solution.")
           .optional()
           .range(0)});
}
