#pragma once

#include <bitclimb/toolkit/local_fields.hpp>
#include <bitclimb/toolkit/solver.hpp>

namespace bitclimb::walks {

void declare_compound_annealing(Registry& registry);
void declare_quadratic_tabu(Registry& registry);
void declare_tree_descent(Registry& registry);

/// A search over the narrowest numbers that the form allows, which is made when it is first wanted.
template <template <class> class Search>
class Narrowest {
 public:
  explicit Narrowest(const Parameters& p) : form_(quadratic_form_for(p)) {}

  template <class Use>
  void visit(const Run& run, Use use) {
    if (!narrow_ && !wide_) {
      if (fits_in_32_bits(form_)) {
        narrow_ = std::make_unique<Search<std::int32_t>>(form_, Poll(run));
      } else {
        wide_ = std::make_unique<Search<double>>(form_, Poll(run));
      }
    }
    narrow_ ? use(*narrow_) : use(*wide_);
  }

 private:
  const QuadraticForm& form_;
  std::unique_ptr<Search<std::int32_t>> narrow_;
  std::unique_ptr<Search<double>> wide_;
};

}  // namespace bitclimb::walks
