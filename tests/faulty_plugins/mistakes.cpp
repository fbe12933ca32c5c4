// Mistakes that plugins' authors make. None may give a wrong result, hang, or cost other runs.

#include <bitclimb/plugin.hpp>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace {

using namespace bitclimb;

void spin() {
  for (volatile bool again = true; again;) {
  }
}

int descend_for_ever(const volatile int* above) {
  const volatile int here = *above + 1;
  return here > 0 ? descend_for_ever(&here) + here : 0;
}

void commit(const std::string& mistake) {
  if (mistake == "throws") throw std::runtime_error("out of ideas");
  if (mistake == "crashes") std::raise(SIGSEGV);
  if (mistake == "aborts") std::abort();
  if (mistake == "exits") std::exit(0);
  if (mistake == "is_killed") std::raise(SIGKILL);
  if (mistake == "spins") spin();
  if (const int top = 0; mistake == "recurses") descend_for_ever(&top);
}

Parameter mistake_parameter() { return text("mistake", "What it does wrong."); }

/// Sets bit 0, and then goes wrong.
class Faulty final : public LocalSearch {
 public:
  explicit Faulty(const Parameters& p)
      : mistake_(p.get<std::string>("mistake")), chance_(p.get<double>("chance")) {
    if (p.get<bool>("at_birth")) commit(mistake_);
  }

  void improve(Solution& x, Run& run) override {
    if (x.gain(0) > 0) x.flip(0);
    if (!run.random().chance(chance_)) return;
    while (mistake_ == "swallows_stop") {
      try {
        x.gain(0);
      } catch (const Stop&) {
        continue;
      }
    }
    commit(mistake_);
  }

 private:
  std::string mistake_;
  double chance_;
};

/// Draws the bits of a move, and forgets that they may repeat.
class Repeats final : public LocalSearch {
 public:
  explicit Repeats(const Parameters& p) : move_(p.get<std::size_t>("bits")) {}

  void improve(Solution& x, Run& run) override {
    for (int tries = 0; tries < 1000; ++tries) {
      for (Index& bit : move_) bit = run.random().below(x.size());
      if (x.gain(move_) > 0) x.flip(move_);
    }
  }

 private:
  std::vector<Index> move_;
};

/// Counts ones, and goes wrong after some calls.
class FaultyProblem final : public Problem {
 public:
  explicit FaultyProblem(const Parameters& p)
      : Problem(20, Sense::max), mistake_(p.get<std::string>("mistake")) {
    if (mistake_ != "keeps_a_thread") return;
    helper_ = std::jthread([this](const std::stop_token& stop) {
      while (!stop.stop_requested()) asked_ = false;
    });
  }

  double value(const Bits& x) const override {
    if (mistake_ == "is_slow") std::this_thread::sleep_for(std::chrono::seconds(2));
    for (asked_ = helper_.joinable(); asked_;) std::this_thread::yield();
    if (++calls_ > 5) commit(mistake_);
    return static_cast<double>(x.count());
  }

 private:
  std::string mistake_;
  mutable std::atomic<int> calls_ = 0;
  mutable std::atomic<bool> asked_ = false;
  std::jthread helper_;
};

/// Hides its optimum where a search with the same seed would begin.
class Planted final : public Problem {
 public:
  explicit Planted(std::uint64_t seed)
      : Problem(200, Sense::min), secret_(Random(seed).bits(size())) {}
  double value(const Bits& x) const override { return static_cast<double>(distance(x, secret_)); }

 private:
  Bits secret_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Faulty>("faulty", "Goes wrong.",
                       {mistake_parameter(), real("chance", "In each call.").defaults_to(1.0),
                        boolean("at_birth", "Already in its constructor.").defaults_to(false)});
  registry.add<Repeats>("repeats", "May name a bit twice in one move.",
                        {integer("bits", "In a move.").defaults_to(2)});
  registry.add<FaultyProblem>("faulty_problem", "Goes wrong.", {mistake_parameter()});
  registry.add<Problem>(
      "planted", "The distance from a secret.", {integer("seed", "Of the secret.").defaults_to(1)},
      [](const Parameters& p) { return std::make_unique<Planted>(p.get<std::uint64_t>("seed")); });
}
