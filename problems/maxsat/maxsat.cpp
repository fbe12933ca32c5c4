#include "maxsat.hpp"

#include <algorithm>
#include <bitclimb/text.hpp>
#include <numeric>

namespace bitclimb::maxsat {

void Clauses::add(std::vector<Formula::Literal>& literals, std::int64_t weight) {
  const bool hard = weight == Formula::kHard;
  if (!hard) soft_weight_ += weight;
  std::sort(literals.begin(), literals.end());
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  const bool always_true = std::adjacent_find(literals.begin(), literals.end(), [](auto a, auto b) {
                             return Formula::bit_of(a) == Formula::bit_of(b);
                           }) != literals.end();
  if (literals.empty()) {
    empty_hard_ += hard ? 1 : 0;
    empty_weight_ += hard ? 0 : weight;
  } else if (!always_true && weight != 0) {
    formula_.weights.push_back(weight);
    formula_.literals.insert(formula_.literals.end(), literals.begin(), literals.end());
    formula_.clause_offsets.push_back(static_cast<std::uint32_t>(formula_.literals.size()));
  }
}

MaxSat::MaxSat(std::size_t size, Clauses clauses, Value value, Sense sense)
    : Problem(size, sense),
      formula_(std::move(clauses.formula_)),
      least_cost_{clauses.empty_weight_, clauses.empty_hard_},
      violation_weight_(2 * static_cast<double>(clauses.soft_weight_) + 1),
      has_hard_clauses_(
          clauses.empty_hard_ > 0 ||
          std::count(formula_.weights.begin(), formula_.weights.end(), Formula::kHard) > 0) {
  if (value == Value::satisfied_share)
    origin_ = scale_ = -static_cast<double>(clauses.soft_weight_);
  formula_.unsatisfiable = clauses.empty_hard_ > 0;
  index_occurrences();
  offer_view(locality_);
  if ((sense == Sense::min) == (value == Value::falsified_weight)) offer_view(formula_);
}

void MaxSat::index_occurrences() {
  std::vector<std::uint32_t>& offsets = formula_.occurrence_offsets;
  offsets.resize(2 * size() + 2);
  for (const Formula::Literal literal : formula_.literals) ++offsets[literal + 2];
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  formula_.occurrences.resize(formula_.literals.size());
  double pairs = 0;
  for (std::uint32_t c = 0; c < formula_.clause_count(); ++c) {
    for (const Formula::Literal literal : formula_.clause(c))
      formula_.occurrences[offsets[literal + 1]++] = c;
    const auto length = static_cast<double>(formula_.clause(c).size());
    pairs += length * (length - 1);
  }
  offsets.pop_back();
  const auto bits = static_cast<double>(size());
  locality_.mean_affected = std::min(bits - 1, pairs / bits);
}

Cost MaxSat::cost(const Bits& x) const {
  Cost total = least_cost_;
  for (std::size_t c = 0; c < formula_.clause_count(); ++c) {
    unsigned falsified = 1;
    for (const Formula::Literal literal : formula_.clause(c)) {
      falsified &= literal ^ static_cast<unsigned>(x[Formula::bit_of(literal)]);
    }
    total.add(formula_.weights[c], falsified);
  }
  return total;
}

std::optional<double> MaxSat::bound() const {
  if (view<Formula>() == nullptr) return std::nullopt;
  return outcome(least_cost_).value;
}

namespace {

struct Recipe {
  std::size_t size;
  std::size_t clauses;
  std::size_t length;
  std::uint64_t seed;
  bool per_run;
};

class RandomMaxSat final : public MaxSat {
 public:
  RandomMaxSat(const Recipe& recipe, std::uint64_t instance)
      : MaxSat(recipe.size, draw(recipe, Random(recipe.seed, instance)), Value::satisfied_share,
               Sense::max),
        recipe_(recipe) {}

  std::unique_ptr<Problem> instance_for_run(std::uint64_t run) const override {
    return recipe_.per_run && run > 1 ? std::make_unique<RandomMaxSat>(recipe_, run) : nullptr;
  }

 private:
  static Clauses draw(const Recipe& recipe, Random random) {
    Clauses clauses;
    std::vector<Formula::Literal> literals;
    for (std::size_t c = 0; c < recipe.clauses; ++c) {
      random.sample(recipe.size, recipe.length, literals);
      for (Formula::Literal& bit : literals) bit = Formula::literal_of(bit, random.chance(0.5));
      clauses.add(literals, 1);
    }
    return clauses;
  }

  Recipe recipe_;
};

std::unique_ptr<Problem> make_random(const Parameters& p) {
  const Recipe recipe{p.get<std::size_t>("size"), p.get<std::size_t>("clauses"),
                      p.get<std::size_t>("length"), p.get<std::uint64_t>("seed"),
                      p.get<bool>("per_run")};
  if (recipe.length > recipe.size) {
    p.reject("length", fmt::format("a clause cannot have more than the {} variables", recipe.size));
  }
  if (recipe.clauses * recipe.length > kMaxEntries) {
    p.reject("clauses", fmt::format("it would pass the limit of {} literals", kMaxEntries));
  }
  return std::make_unique<RandomMaxSat>(recipe, 1);
}

}  // namespace
}  // namespace bitclimb::maxsat

BITCLIMB_PLUGIN(registry) {
  using namespace bitclimb;
  registry.add_file_problem(
      "maxsat", "Satisfy the hard clauses; minimise the weight of falsified soft ones.");
  registry.add<Problem>(
      "random_maxsat", "Random clauses, the paper's M-Sat; maximise the share that is satisfied.",
      {integer("size", "The number of variables.").range(1, kMaxSize),
       integer("clauses", "The number of clauses.").range(1, kMaxEntries),
       integer("length", "Distinct variables in each clause.").defaults_to(3).range(1, 1000),
       integer("seed", "Chooses the instance.").defaults_to(1).range(0),
       boolean("per_run", "Gives run r an instance r of its own.").defaults_to(false)},
      maxsat::make_random);
  maxsat::declare_formats(registry);
}
