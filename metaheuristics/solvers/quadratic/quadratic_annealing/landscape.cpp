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

}  // namespace bitclimb::annealing
