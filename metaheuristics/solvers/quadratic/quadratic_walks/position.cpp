#include "position.hpp"

namespace bitclimb::walks {

const QuadraticForm& form_for(const Parameters& p) {
  const auto* const form = p.problem().view<QuadraticForm>();
  if (form == nullptr) p.reject("", "it needs a quadratic problem, such as Max-Cut or QUBO");
  return *form;
}

bool is_narrow(const QuadraticForm& form) {
  for (Index bit = 0; bit < form.size(); ++bit) {
    double most = std::abs(form.linear[bit]);
    for (const double weight : form.weights_at(bit)) most += std::abs(weight);
    if (4 * most >= Position<std::int32_t>::kHighest) return false;
  }
  return true;
}

}  // namespace bitclimb::walks

BITCLIMB_PLUGIN(registry) {
  bitclimb::walks::declare_compound_annealing(registry);
  bitclimb::walks::declare_quadratic_tabu(registry);
  bitclimb::walks::declare_tree_descent(registry);
}
