#include <bitclimb/neighbourhood.hpp>
#include <set>

#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

using Move = std::vector<Index>;

std::vector<Move> all_moves(const Bits& x, const std::string& neighbourhood) {
  std::vector<Move> moves;
  for (Index a = 0; a < x.size(); ++a) {
    if (neighbourhood == "flip") moves.push_back({a});
    for (Index b = 0; b < x.size() && neighbourhood == "swap"; ++b) {
      if (x[a] && !x[b]) moves.push_back({a, b});
    }
  }
  return moves;
}

Bits after(Bits x, const Move& move) {
  x.flip(move);
  return x;
}

/// Notes the first solution of a run, and each bit that is then flipped.
class Followed final : public Problem {
 public:
  Followed() : Problem(16, Sense::max), inner_(problem_of("{type: nk, size: 16, k: 6}")) {}
  double value(const Bits& x) const override { return inner_->value(x); }
  std::unique_ptr<Evaluator> make_evaluator(const Run& /*run*/) const override {
    return std::make_unique<Follower>(*this);
  }

  mutable Bits start;
  mutable std::vector<Index> flipped;

 private:
  struct Follower final : IncrementalEvaluator {
    explicit Follower(const Followed& followed) : problem(followed) {}
    Outcome evaluate(const Bits& x) override { return {problem.value(x)}; }
    Outcome reset(const Bits& x) override { return evaluate(problem.start = x); }
    Outcome peek(const Bits& x, std::span<const Index> flips) override {
      return evaluate(after(x, {flips.begin(), flips.end()}));
    }
    void flip(const Bits& /*x*/, Index bit) override { problem.flipped.push_back(bit); }
    const Followed& problem;
  };
  std::unique_ptr<Problem> inner_;
};

/// The bits that tabu search flips, by its rule read literally. Also counts the aspirations.
std::vector<Index> tabu_by_the_book(const Followed& problem, const std::string& neighbourhood,
                                    std::size_t tenure, bool aspiration, int& aspired) {
  std::vector<Move> made;
  std::set<Index> held;
  std::vector<Index> flipped;
  Bits x = problem.start;
  for (double best = problem.value(x); flipped.size() < problem.flipped.size();) {
    // With single flips, a bit that aspired is free when its earlier tenure ends.
    if (made.size() > tenure && neighbourhood == "flip")
      held.erase(made[made.size() - 1 - tenure][0]);
    const auto is_tabu = [&](const Move& move) {
      if (neighbourhood == "flip" && !held.contains(move[0])) return false;
      const auto recent = std::span(made).last(std::min(tenure, made.size()));
      return std::ranges::any_of(recent, [&](const Move& old) {
        return std::ranges::find_first_of(old, move) != old.end();
      });
    };
    const auto worth = [&](const Move& move) { return problem.value(after(x, move)); };
    std::vector<Move> allowed = all_moves(x, neighbourhood);
    std::erase_if(allowed, [&](const Move& move) {
      return is_tabu(move) && !(aspiration && worth(move) > best);
    });
    const Move move = *std::ranges::max_element(allowed, {}, worth);
    aspired += is_tabu(move) ? 1 : 0;
    best = std::max(best, worth(move));
    x.flip(made.emplace_back(move));
    held.insert(move[0]);
    flipped.insert(flipped.end(), move.begin(), move.end());
  }
  return flipped;
}

}  // namespace

TEST_CASE("tabu takes the best move whose bits have been still for the tenure") {
  for (const std::string neighbourhood : {"flip", "swap"}) {
    int aspired = 0;
    for (const bool aspiration : {false, true}) {
      for (std::uint64_t seed = 1; seed <= 6; ++seed) {
        const Followed problem;
        const std::size_t tenure = neighbourhood == "flip" ? 3 + seed : 1 + seed / 2;
        run_on(
            problem,
            fmt::format(
                "{{type: multistart, starts: 1, constructor: fixed_ones, local_search: {{type: "
                "tabu, tenure: {}, spread: 0, patience: 30, aspiration: {}, neighbourhood: {}}}}}",
                tenure, aspiration, neighbourhood),
            exactly(100'000, seed));
        INFO(neighbourhood << ", tenure " << tenure << ", aspiration " << aspiration);
        REQUIRE(problem.flipped.size() >= 30);
        CHECK(problem.flipped ==
              tabu_by_the_book(problem, neighbourhood, tenure, aspiration, aspired));
      }
    }
    CHECK(aspired > 0);
  }
}

TEST_CASE("the moves of swap are each 1 with each 0, in any order and after any move") {
  const Spec spec = spec_of("swap", Neighbourhood::kKind);
  inside_run(*problem_of("{type: onemax, size: 13}"), [&](Run& run) {
    const auto swap = make<Neighbourhood>(spec, &run.problem());
    Solution x = run.evaluate(Bits::parse("1100101000100"));
    Moves moves(*swap, x, run);
    for (int step = 0; step < 20; ++step) {
      std::multiset<Move> found;
      moves.shuffle();
      while (found.size() < moves.count()) {
        const std::span<const Index> move = moves.next();
        found.emplace(move.begin(), move.end());
      }
      const std::vector<Move> wanted = all_moves(x.bits(), "swap");
      REQUIRE(found == std::multiset<Move>(wanted.begin(), wanted.end()));
      moves.take(moves.draw());
    }
  });
}

TEST_CASE("a descent ends where no move of its neighbourhood gains, and vnd where none of any") {
  const std::map<std::string, std::vector<std::string>> searches = {
      {"{type: first_improvement, neighbourhood: swap}", {"swap"}},
      {"{type: first_improvement, neighbourhood: swap, reshuffle: false}", {"swap"}},
      {"{type: best_improvement, neighbourhood: swap}", {"swap"}},
      {"{type: tabu, neighbourhood: swap, patience: 5}", {"swap"}},
      {"{type: vnd, local_searches: [first_improvement, {type: first_improvement, neighbourhood: "
       "swap}]}",
       {"flip", "swap"}}};
  for (const Sample& sample : samples_of_size(18)) {
    for (const auto& search : searches) {
      INFO(search.first << " on " << sample.name);
      const Spec spec = spec_of(search.first, LocalSearch::kKind);
      inside_run(*sample.problem, [&](Run& run) {
        Solution x = run.evaluate(run.random().bits(run.size()));
        const std::size_t ones = x.bits().count();
        make<LocalSearch>(spec, &run.problem())->improve(x, run);
        if (search.second.size() == 1) REQUIRE(x.bits().count() == ones);
        for (const std::string& neighbourhood : search.second) {
          for (const Move& move : all_moves(x.bits(), neighbourhood)) {
            REQUIRE(score_of(run.problem(), after(x.bits(), move)) <= x.score());
          }
        }
      });
    }
  }
}

}  // namespace bitclimb::testing
