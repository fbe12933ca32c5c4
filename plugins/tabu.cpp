#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <queue>

namespace {

using namespace bitclimb;

class Tabu final : public LocalSearch {
 public:
  explicit Tabu(const Parameters& p)
      : tenure_(p.get_or("tenure", std::min<std::size_t>(3 + p.problem().size() / 50, 200))),
        spread_(p.get<std::size_t>("spread")),
        patience_(
            p.get_or("patience", std::clamp<std::size_t>(4 * p.problem().size(), 50, 100'000))),
        aspiration_(p.get<bool>("aspiration")) {}

  void improve(Solution& x, Run& run) override {
    run.within({}, x, [&] { walk(x, run); });
  }

 private:
  /// The step at which a bit stops being tabu, and the bit.
  using Release = std::pair<std::size_t, Index>;

  void walk(Solution& x, Run& run) const {
    Scanner scanner(x, aspiration_ ? Scanner::Locked::look : Scanner::Locked::skip);
    std::priority_queue<Release, std::vector<Release>, std::greater<>> releases;
    Score best = x.score();
    for (std::size_t step = 0, last_gain = 0; step - last_gain < patience_; ++step) {
      for (; !releases.empty() && releases.top().first <= step; releases.pop()) {
        scanner.unlock(releases.top().second);
      }
      const Scanner::Best found = scanner.scan(run.random().below(x.size()));
      // A tabu move aspires when the scan found a new best, which then can only be that move.
      const std::optional<Scanner::Move> move =
          run.best_score() > best ? found.overall : found.unlocked;
      if (!move) return;
      scanner.flip(move->bit);
      scanner.lock(move->bit);
      const std::size_t tenure = std::min(tenure_ + run.random().below(spread_ + 1), x.size() - 1);
      releases.emplace(step + 1 + tenure, move->bit);
      if (run.best_score() > best) {
        best = run.best_score();
        last_gain = step;
      }
    }
  }

  std::size_t tenure_;
  std::size_t spread_;
  std::size_t patience_;
  bool aspiration_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Tabu>(
      "tabu", "Always takes the best flip, but not that of a bit flipped recently.",
      {integer("tenure", "Steps for which a flipped bit is tabu. By default 3 + n/50, up to 200.")
           .optional()
           .range(0, 1e9)
           .tune(1, 100),
       integer("spread", "Up to this many steps are added to each tenure at random.")
           .defaults_to(10)
           .range(0, 1e9)
           .tune(0, 100),
       integer("patience",
               "Steps without a new best before it returns. By default 4n, from 50 to 100,000.")
           .optional()
           .range(1)
           .tune(10, 100'000),
       boolean("aspiration", "Allows a tabu flip that gives a new best.").defaults_to(true)});
}
