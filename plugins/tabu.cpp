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
        aspiration_(p.get<bool>("aspiration")),
        neighbourhood_(p.make<Neighbourhood>("neighbourhood")) {}

  void improve(Solution& x, Run& run) override {
    run.within({}, x, [&] {
      if (neighbourhood_->is_single_flips()) return walk_by_flips(x, run);
      walk(x, run);
    });
  }

 private:
  /// The step at which a bit stops being tabu, and the bit. One that aspires has two, and is free
  /// at the first.
  using Release = std::pair<std::size_t, Index>;

  std::size_t draw_tenure(Run& run) const {
    return std::min(tenure_ + run.random().below(spread_ + 1), run.size() - 1);
  }

  void walk_by_flips(Solution& x, Run& run) const {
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
      releases.emplace(step + 1 + draw_tenure(run), move->bit);
      if (run.best_score() > best) {
        best = run.best_score();
        last_gain = step;
      }
    }
  }

  /// A move is tabu while any of its bits is.
  void walk(Solution& x, Run& run) {
    Moves moves(*neighbourhood_, x, run);
    free_from_.assign(x.size(), 0);
    for (std::size_t step = 0, last_gain = 0; step - last_gain < patience_; ++step) {
      const Score best = run.best_score();
      const std::optional<std::size_t> next_release = choose(moves, x, step, best);
      if (chosen_.empty()) {
        if (!next_release) return;
        step = *next_release - 1;  // Every move is tabu, so it waits for one that is not.
        continue;
      }
      moves.take(chosen_);
      for (const Index bit : chosen_) free_from_[bit] = step + 1 + draw_tenure(run);
      if (run.best_score() > best) last_gain = step;
    }
  }

  /// Puts the best move that is allowed into `chosen_`. Returns the step at which the first of the
  /// tabu ones is free.
  std::optional<std::size_t> choose(Moves& moves, const Solution& x, std::size_t step, Score best) {
    std::optional<std::size_t> next_release;
    std::optional<Score> chosen_score;
    chosen_.clear();
    moves.shuffle();  // So that ties fall at random.
    for (std::uint64_t k = 0; k < moves.count(); ++k) {
      const std::span<const Index> move = moves.next();
      std::size_t free_from = 0;
      for (const Index bit : move) free_from = std::max(free_from, free_from_[bit]);
      const bool is_tabu = free_from > step;
      if (is_tabu) next_release = std::min(next_release.value_or(free_from), free_from);
      if (move.empty() || (is_tabu && !aspiration_)) continue;
      const Score score = x.score_after(move);
      if ((is_tabu && score <= best) || (chosen_score && score <= *chosen_score)) continue;
      chosen_score = score;
      chosen_.assign(move.begin(), move.end());
    }
    return next_release;
  }

  std::size_t tenure_;
  std::size_t spread_;
  std::size_t patience_;
  bool aspiration_;
  std::unique_ptr<Neighbourhood> neighbourhood_;
  /// For each bit, the first step at which it is not tabu.
  std::vector<std::size_t> free_from_;
  std::vector<Index> chosen_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Tabu>(
      "tabu", "Always takes the best move, but none that has a bit which was flipped recently.",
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
       boolean("aspiration", "Allows a tabu move that gives a new best.").defaults_to(true),
       Neighbourhood::parameter()});
}
