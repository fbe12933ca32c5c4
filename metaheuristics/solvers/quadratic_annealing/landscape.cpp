#include "landscape.hpp"

namespace bitclimb::annealing {

Landscape::Landscape(const QuadraticForm& form, Replication replication, std::size_t fewest,
                     Run& run)
    : unit_(replication == Replication::few ? 0 : unit_for_counting(form, run)) {
  // Views hold whole or half numbers, so this keeps sums exact unless they are huge.
  constexpr double kFinestGrain = 0x1p-8;
  // Halving the unit would double the links to count.
  elimination_ = std::make_unique<Elimination>(form, fewest, unit_ > 0 ? unit_ : kFinestGrain, run);
  const QuadraticForm& smaller = elimination_->form();
  if (unit_ > 0 && &smaller != &form) unit_ = unit_for_counting(smaller, run);
  model_ = unit_ > 0 ? make_counting_model(smaller, unit_, following_, run)
                     : make_weighing_model(smaller, run);
}

bool Landscape::choose_followers(Run& run) {
  if (unit_ > 0 && following_ == Following::none) {
    model_ = make_counting_model(elimination_->form(), unit_, Following::where_possible, run);
    following_ = Following::where_possible;
  }
  return unit_ > 0;
}

// In a random graph, a breadth-first search reaches most bits within a number of steps that is
// about the logarithm of their number.
bool Landscape::is_spread_out(Run& run) const {
  const QuadraticForm& form = model_->form();
  Index start = 0;
  for (Index bit = 0; bit < form.size(); ++bit) {
    if (form.degree(bit) > form.degree(start)) start = bit;
  }
  std::vector<Index> reached{start};
  Bits is_reached(form.size());
  is_reached.flip(start);
  for (std::size_t next = 0, steps = std::bit_width(form.size()); steps > 0; --steps) {
    for (const std::size_t end = reached.size(); next < end; ++next) {
      if (2 * reached.size() > form.size()) return false;
      run.stop_if_due();
      for (const Index other : form.neighbours(reached[next])) {
        if (is_reached[other]) continue;
        is_reached.flip(other);
        reached.push_back(other);
      }
    }
  }
  return true;
}

}  // namespace bitclimb::annealing
