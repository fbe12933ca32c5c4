// Each guard names its operator when it fails, and lets no answer pass that would harm the caller.

#include <bitclimb/breeding.hpp>
#include <bitclimb/neighbourhood.hpp>
#include <bitclimb/repair.hpp>
#include <bitclimb/search.hpp>

#include "run/guard.hpp"

namespace bitclimb::detail {
namespace {

template <class Interface>
class Guarded : public Interface {
 public:
  Guarded(std::unique_ptr<Component> made, const Spec& spec)
      : inner_(as<Interface>(std::move(made))), naming_(*spec.declaration) {}

 protected:
  std::unique_ptr<Interface> inner_;
  Namer naming_;
};

struct GuardedConstructor final : Guarded<Constructor> {
  using Guarded::Guarded;
  Solution construct(Run& run) override {
    return naming_([&] { return inner_->construct(run); });
  }
};

struct GuardedPerturbation final : Guarded<Perturbation> {
  using Guarded::Guarded;
  void perturb(Solution& x, std::size_t strength, Run& run) override {
    naming_([&] { inner_->perturb(x, strength, run); });
  }
};

struct GuardedNeighbourhood final : Guarded<Neighbourhood> {
  using Guarded::Guarded;
  std::uint64_t count(const Bits& x) override {
    return naming_([&] { return checked(inner_->count(x)); });
  }
  std::uint64_t recount(const Bits& x, std::span<const Index> flipped) override {
    return naming_([&] { return checked(inner_->recount(x, flipped)); });
  }
  void get(const Bits& x, std::uint64_t k, Random& random, std::vector<Index>& flips) override {
    naming_([&] {
      inner_->get(x, k, random, flips);
      for (const Index bit : flips) {
        if (bit < x.size()) continue;
        throw std::out_of_range(
            fmt::format("move {} names bit {}, outside a solution of {} bits", k, bit, x.size()));
      }
    });
  }
  bool is_single_flips() const override { return inner_->is_single_flips(); }

  /// So large a count is a negative number that wrapped around.
  static std::uint64_t checked(std::uint64_t moves) {
    if (std::in_range<std::int64_t>(moves)) return moves;
    throw std::out_of_range(fmt::format("it counted {} moves", static_cast<std::int64_t>(moves)));
  }
};

struct GuardedSelection final : Guarded<Selection> {
  using Guarded::Guarded;
  Parents select(std::span<const Solution> population, Run& run) override {
    return naming_([&] {
      const Parents parents = inner_->select(population, run);
      if (const std::size_t last = std::max(parents.first, parents.second);
          last >= population.size()) {
        throw std::out_of_range(
            fmt::format("it chose position {} in a population of {}", last, population.size()));
      }
      return parents;
    });
  }
};

struct GuardedCrossover final : Guarded<Crossover> {
  using Guarded::Guarded;
  Bits cross(const Solution& first, const Solution& second, Run& run) override {
    return naming_([&] {
      Bits child = inner_->cross(first, second, run);
      if (child.size() != first.size()) {
        throw std::length_error(
            fmt::format("its child has {} bits, but the parents {}", child.size(), first.size()));
      }
      return child;
    });
  }
};

struct GuardedRepair final : Guarded<Repair> {
  using Guarded::Guarded;
  void repair(Bits& x, std::span<const Index> fresh, Run& run) override {
    naming_([&] {
      inner_->repair(x, fresh, run);
      if (x.size() != run.size()) {
        throw std::length_error(
            fmt::format("it left {} bits, but the problem has {}", x.size(), run.size()));
      }
    });
  }
};

template <class Interface, class Guard>
void wrap(std::unique_ptr<Component>& made, const Spec& spec) {
  if (spec.declaration->kind == Interface::kKind) {
    made = std::make_unique<Guard>(std::move(made), spec);
  }
}

}  // namespace

std::unique_ptr<Component> guard_operator(std::unique_ptr<Component> made, const Spec& spec) {
  wrap<Constructor, GuardedConstructor>(made, spec);
  wrap<Perturbation, GuardedPerturbation>(made, spec);
  wrap<Neighbourhood, GuardedNeighbourhood>(made, spec);
  wrap<Selection, GuardedSelection>(made, spec);
  wrap<Crossover, GuardedCrossover>(made, spec);
  wrap<Repair, GuardedRepair>(made, spec);
  return made;
}

}  // namespace bitclimb::detail
