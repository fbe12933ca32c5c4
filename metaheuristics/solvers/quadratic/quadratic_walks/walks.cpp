#include "walks.hpp"

BITCLIMB_PLUGIN(registry) {
  bitclimb::walks::declare_compound_annealing(registry);
  bitclimb::walks::declare_quadratic_tabu(registry);
  bitclimb::walks::declare_tree_descent(registry);
}
