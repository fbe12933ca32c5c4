#include <bitclimb/format.hpp>
#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

class RandomStart final : public Constructor {
 public:
  explicit RandomStart(const Parameters& p) : ones_(p.get<double>("ones")) {}

  Solution construct(Run& run) override {
    if (ones_ == 0.5) return run.evaluate(run.random().bits(run.size()));
    Bits bits(run.size());
    for (std::size_t i = 0; i < bits.size(); ++i) bits.set(i, run.random().chance(ones_));
    return run.evaluate(std::move(bits));
  }

 private:
  double ones_;
};

class Given final : public Constructor {
 public:
  explicit Given(const Parameters& p) {
    if (p.has("solution") == p.has("file")) p.reject("file", "give either `solution` or `file`");
    bits_ =
        read_solution(p.get<std::string>(p.has("file") ? "file" : "solution"), p.problem().size());
  }

  Solution construct(Run& run) override { return run.evaluate(bits_); }

 private:
  Bits bits_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<RandomStart>(
      "random", "Random bits.",
      {real("ones", "The chance that a bit is 1.").defaults_to(0.5).range(0, 1).tune(0.5, 0.5)});
  registry.add<Given>("given", "A solution that you supply.",
                      {text("solution", "Its bits.").optional(),
                       file("file", "A file that holds them.").optional()});
}
