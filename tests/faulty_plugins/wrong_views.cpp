// A knapsack with one view, in which FAULT names a slip.

#include <array>
#include <bitclimb/constraints.hpp>
#include <bitclimb/exact.hpp>
#include <bitclimb/plugin.hpp>

namespace {

using namespace bitclimb;

constexpr std::size_t kItems = 8;
constexpr std::array<double, kItems> kProfits = {9, 7, 12, 3, 8, 5, 11, 6};
constexpr std::array<double, kItems> kSizes = {4, 3, 6, 2, 5, 1, 7, 2};
constexpr double kCapacity = 17;

double total_of(const std::array<double, kItems>& numbers, const Bits& x) {
  double total = 0;
  for (Index item = 0; item < kItems; ++item) total += x[item] ? numbers.at(item) : 0;
  return total;
}

class Viewed final : public Problem, private ExactValues {
 public:
  Viewed(const std::string& view, std::string fault)
      : Problem(kItems, Sense::max),
        fault_(std::move(fault)),
        is_constrained_(view == "rows" || view == "packing") {
    if (view == "rows") offer_rows();
    if (view == "packing") offer_packing();
    if (view == "form") offer_form();
    if (view == "formula") offer_formula();
    if (fault_ == "digits") offer_view(*this);
  }

  double value(const Bits& x) const override { return total_of(kProfits, x); }
  double violation(const Bits& x) const override {
    return is_constrained_ ? std::max(0.0, total_of(kSizes, x) - kCapacity) : 0;
  }

 private:
  Decimal exact_value(const Bits& x) const override { return Decimal::of(value(x) + 1); }

  double profit_in_view(Index item) const {
    if (fault_ == "sign") return -kProfits.at(item);
    return kProfits.at(item) + (fault_ == "term" && item == 3 ? 20 : 0);
  }
  double capacity_in_view() const { return fault_ == "limit" ? kCapacity - 6 : kCapacity; }

  void offer_rows() {
    for (Index item = 0; item < kItems; ++item) {
      constraints_.rows.add(item, static_cast<std::int64_t>(kSizes.at(item)));
      // Scale and constant are arbitrary.
      costs_.linear.push_back(-3 * profit_in_view(item));
    }
    costs_.constant = 100;
    if (fault_ == "short") costs_.linear.pop_back();
    constraints_.end_row(-Constraints::kNoLimit, static_cast<std::int64_t>(capacity_in_view()));
    constraints_.finish(kItems);
    offer_view(constraints_);
    offer_view(costs_);
  }

  void offer_packing() {
    for (Index item = 0; item < kItems; ++item) packing_.profits.push_back(profit_in_view(item));
    packing_.weights.assign(kSizes.begin(), kSizes.end());
    packing_.capacities = {capacity_in_view()};
    offer_view(packing_);
  }

  void offer_form() {
    for (Index item = 0; item < kItems; ++item) form_.linear.push_back(profit_in_view(item));
    form_.offsets.assign(kItems + 1, 0);
    if (fault_ == "one_end") {
      std::fill(form_.offsets.begin() + 1, form_.offsets.end(), 1);
      form_.ends = {1};
      form_.weights = {1};
    }
    offer_view(form_);
  }

  /// One clause for each item, which says to take it.
  void offer_formula() {
    formula_.occurrence_offsets = {0};
    for (Index item = 0; item < kItems; ++item) {
      formula_.weights.push_back(static_cast<std::int64_t>(profit_in_view(item)));
      formula_.literals.push_back(Formula::literal_of(item, true));
      formula_.clause_offsets.push_back(item + 1);
      formula_.occurrences.push_back(item);
      formula_.occurrence_offsets.insert(formula_.occurrence_offsets.end(), {item, item + 1});
    }
    formula_.value_of = [](std::int64_t cost) { return 61 - static_cast<double>(cost); };
    offer_view(formula_);
  }

  std::string fault_;
  bool is_constrained_;
  Constraints constraints_;
  Costs costs_;
  Packing packing_;
  QuadraticForm form_;
  Formula formula_;
};

std::string setting(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Problem>("viewed", "VIEW names its view.", {}, [](const Parameters&) {
    return std::make_unique<Viewed>(setting("VIEW"), setting("FAULT"));
  });
}
