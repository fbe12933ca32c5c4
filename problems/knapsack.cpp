#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <numeric>

namespace {

using namespace bitclimb;

/// The violation is the sum, over the capacities, of the weight that does not fit.
class Knapsack final : public Problem {
 public:
  /// `amounts` are the weights, capacity by capacity, and then the capacities.
  Knapsack(std::vector<double> profits, std::vector<double> amounts, Sense sense)
      : Problem(profits.size(), sense),
        profit_scale_(scale_to_whole(profits)),
        weight_scale_(scale_to_whole(amounts)) {
    const std::size_t rows = amounts.size() / (size() + 1);
    packing_.profits = std::move(profits);
    packing_.capacities.assign(amounts.end() - static_cast<std::ptrdiff_t>(rows), amounts.end());
    for (std::size_t item = 0; item < size(); ++item) {
      for (std::size_t row = 0; row < rows; ++row)
        packing_.weights.push_back(amounts[row * size() + item]);
    }
    if (sense == Sense::max) offer_view(packing_);
  }

  /// The totals of a selection, in whole units.
  struct Load {
    double profit = 0;
    std::vector<double> weights;
  };

  void add(Load& load, Index item, double times) const {
    load.profit += times * packing_.profits[item];
    const std::span<const double> weights = packing_.weights_of(item);
    for (std::size_t row = 0; row < weights.size(); ++row)
      load.weights[row] += times * weights[row];
  }

  Load load_of(const Bits& x) const {
    Load load{0, std::vector<double>(packing_.capacities.size())};
    for (Index item = 0; item < size(); ++item) {
      if (x[item]) add(load, item, 1);
    }
    return load;
  }

  Outcome outcome(const Load& load) const {
    double excess = 0;
    for (std::size_t row = 0; row < load.weights.size(); ++row) {
      excess += std::max(0.0, load.weights[row] - packing_.capacities[row]);
    }
    return {load.profit / profit_scale_, excess / weight_scale_};
  }

  double value(const Bits& x) const override { return outcome(load_of(x)).value; }
  double violation(const Bits& x) const override { return outcome(load_of(x)).violation; }
  double violation_weight() const override {
    const double all = std::accumulate(packing_.profits.begin(), packing_.profits.end(), 1.0);
    return 2 * all / profit_scale_ * weight_scale_;
  }
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;

 private:
  double profit_scale_;
  double weight_scale_;
  Packing packing_;
};

class KnapsackEvaluator final : public IncrementalEvaluator {
 public:
  explicit KnapsackEvaluator(const Knapsack& problem) : problem_(problem) {}

  Outcome evaluate(const Bits& x) override { return problem_.outcome(problem_.load_of(x)); }
  Outcome reset(const Bits& x) override { return problem_.outcome(load_ = problem_.load_of(x)); }

  Outcome peek(const Bits& x, std::span<const Index> flips) override {
    trial_ = load_;
    for (const Index item : flips) problem_.add(trial_, item, x[item] ? -1 : 1);
    return problem_.outcome(trial_);
  }

  void flip(const Bits& x, Index item) override { problem_.add(load_, item, x[item] ? -1 : 1); }

 private:
  const Knapsack& problem_;
  Knapsack::Load load_;
  Knapsack::Load trial_;
};

std::unique_ptr<Evaluator> Knapsack::make_evaluator(const Run& /*run*/) const {
  return std::make_unique<KnapsackEvaluator>(*this);
}

class Mknap final : public Format {
 public:
  std::string_view problem() const override { return "knapsack"; }
  bool holds_many() const override { return true; }

  Match recognise(const Text& text) const override {
    WordReader words(text);
    words.next_line();
    const bool count_alone = words.words_left() == 1;
    words.integer("a count", 1, kMaxEntries);
    if (count_alone && words.next_line() && words.words_left() == 3) return Match::sure;
    // Other layouts show only when read to the end, which is not worth it for a large file.
    if (text.content().size() > std::size_t{1} << 22)
      return count_alone ? Match::possible : Match::no;
    read(text, {});
    return count_alone ? Match::sure : Match::possible;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    WordReader words(text);
    words.next_word();
    const std::size_t count = words.instance_count(options.index);
    std::vector<double> profits;
    std::vector<double> amounts;
    for (std::size_t instance = 1; instance <= count; ++instance) {
      if (!words.next_word()) {
        words.fail(fmt::format("{} instances declared, {} found", count, instance - 1));
      }
      const std::int64_t items = words.integer("the number of items", 1, kMaxSize);
      words.next_word();
      const std::int64_t rows = words.integer("the number of capacities", 0, kMaxEntries / items);
      words.next_word();
      words.number("the optimum, or 0");  // A solver has no business knowing it.
      std::vector<double> its_profits = read_amounts(words, items, "profits");
      std::vector<double> its_amounts =
          read_amounts(words, rows * (items + 1), "weights and capacities");
      if (instance != options.index) continue;
      profits = std::move(its_profits);
      amounts = std::move(its_amounts);
    }
    if (words.next_word())
      words.fail(fmt::format("there is more after the {} instances declared", count));
    return std::make_unique<Knapsack>(std::move(profits), std::move(amounts),
                                      options.sense.value_or(Sense::max));
  }

 private:
  static std::vector<double> read_amounts(WordReader& words, std::size_t count,
                                          std::string_view what) {
    std::vector<double> amounts;
    while (amounts.size() < count) {
      if (!words.next_word()) {
        words.fail(fmt::format("the file is cut short: {} {} declared, {} found", count, what,
                               amounts.size()));
      }
      amounts.push_back(words.number("a number"));
      if (amounts.back() < 0) words.fail(fmt::format("{} cannot be negative", what));
    }
    return amounts;
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add_file_problem("knapsack",
                            "Multidimensional knapsack: maximise profit within every capacity.");
  registry.add<Mknap>("mknap", "OR-Library's multidimensional knapsack files.");
}
