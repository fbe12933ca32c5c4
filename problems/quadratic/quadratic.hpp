#pragma once

#include <bitclimb/memory.hpp>
#include <bitclimb/plugin.hpp>
#include <vector>

namespace bitclimb::quadratic {

/// The terms of an objective, as a file or a generator lists them.
struct Terms {
  /// What a term (i, j, w) adds to the value.
  enum class Meaning {
    cut,      ///< w if bits i and j differ.
    product,  ///< w x_i x_j, which is w x_i when i = j.
    spin      ///< w s_i s_j, or w s_i when i = j, where s = 2x - 1.
  };
  struct Pair {
    Index from;
    Index to;
  };

  Meaning meaning = Meaning::cut;
  std::size_t size = 0;
  std::vector<Pair> pairs{};
  std::vector<double> weights{};
  /// Of the bits, if they have any.
  std::vector<std::string> names{};

  void add(Index from, Index to, double weight) {
    pairs.push_back({from, to});
    weights.push_back(weight);
  }
};

/// Max-Cut, QUBO or an Ising model. Terms for the same pair add up.
class Quadratic : public Problem {
 public:
  Quadratic(Terms terms, Sense sense);

  const QuadraticForm& form() const { return form_; }
  /// How many terms named a pair that an earlier one had.
  std::size_t repeats() const { return repeats_; }

  /// The problem's value where the form's is `sum`.
  double value_at(double sum) const { return (sum + offset_) / scale_; }
  double unit() const { return 1 / scale_; }

  double value(const Bits& x) const override;
  std::optional<double> bound() const override;
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;
  Decoded decode(const Bits& x) const override;

 private:
  void to_cut_form(Terms& terms, double sign);
  void link(const Terms& terms);
  void merge_repeats();

  QuadraticForm form_;
  Locality locality_;
  double offset_ = 0;
  /// Negative when minimising, since the form is always maximised.
  double scale_ = 1;
  /// No solution's sum is greater.
  double bound_ = 0;
  std::size_t repeats_ = 0;
  std::vector<std::string> names_;
};

void declare_generators(Registry& registry);
void declare_graph_formats(Registry& registry);
void declare_qubo_formats(Registry& registry);
void declare_csv_format(Registry& registry);
void declare_matrix_format(Registry& registry);

}  // namespace bitclimb::quadratic
