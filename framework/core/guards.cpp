#include "core/guards.hpp"

#include "core/errors.hpp"

namespace bitclimb {
namespace {

template <class Interface>
std::unique_ptr<Interface> as(std::unique_ptr<Component> made) {
  auto& typed = dynamic_cast<Interface&>(*made);
  std::ignore = made.release();
  return std::unique_ptr<Interface>(&typed);
}

bool has_limit(const Budget& budget) { return budget.bounded() || budget.target; }

template <class Interface, class Call>
auto naming(const Interface& component, Call call) {
  try {
    return call();
  } catch (...) {
    rethrow_from(Interface::kKind, component.type());
  }
}

class GuardedSearch final : public LocalSearch {
 public:
  GuardedSearch(std::unique_ptr<LocalSearch> inner, const Budget& budget)
      : inner_(std::move(inner)), budget_(budget) {}

  void improve(Solution& x, Run& run) override {
    const auto search = [&] {
      naming(*inner_, [&] {
        const Score before = x.score();
        inner_->improve(x, run);
        if (x.score() < before)
          throw std::logic_error("it returned a worse solution than it was given");
      });
    };
    if (has_limit(budget_)) {
      run.within(budget_, x, search);
    } else {
      search();
    }
  }

 private:
  std::unique_ptr<LocalSearch> inner_;
  Budget budget_;
};

class GuardedConstructor final : public Constructor {
 public:
  explicit GuardedConstructor(std::unique_ptr<Constructor> inner) : inner_(std::move(inner)) {}
  Solution construct(Run& run) override {
    return naming(*inner_, [&] { return inner_->construct(run); });
  }

 private:
  std::unique_ptr<Constructor> inner_;
};

class GuardedPerturbation final : public Perturbation {
 public:
  explicit GuardedPerturbation(std::unique_ptr<Perturbation> inner) : inner_(std::move(inner)) {}
  void perturb(Solution& x, std::size_t strength, Run& run) override {
    naming(*inner_, [&] { inner_->perturb(x, strength, run); });
  }

 private:
  std::unique_ptr<Perturbation> inner_;
};

/// Runs the pipeline that a planner chooses for the budget of its first call.
class Planned final : public Metaheuristic {
 public:
  Planned(std::unique_ptr<Planner> planner, const Resolver& resolver)
      : planner_(std::move(planner)), resolver_(resolver) {}

  void search(Run& run) override {
    if (!pipeline_) {
      plan_ = resolver_.parse_plan(planner_->plan(run.problem(), run.budget()));
      pipeline_ = make<Metaheuristic>(plan_, &run.problem());
    }
    pipeline_->search(run);
  }
  bool uses_threads() const override { return true; }

 private:
  std::unique_ptr<Planner> planner_;
  const Resolver& resolver_;
  Spec plan_;
  std::unique_ptr<Metaheuristic> pipeline_;
};

class GuardedMetaheuristic final : public Metaheuristic {
 public:
  GuardedMetaheuristic(std::unique_ptr<Component> made, const Spec& spec) : spec_(spec) {
    if (dynamic_cast<Planner*>(made.get()) != nullptr) {
      inner_ = std::make_unique<Planned>(as<Planner>(std::move(made)), *spec.resolver);
    } else {
      inner_ = as<Metaheuristic>(std::move(made));
    }
  }

  void search(Run& run) override {
    if (has_limit(spec_.budget)) {
      run.within(spec_.budget, [&] { search_in_scope(run); });
    } else {
      search_in_scope(run);
    }
  }
  bool uses_threads() const override { return true; }

  void search_in_scope(Run& run) {
    try {
      if (run.threads() == 1 || inner_->uses_threads() || run.budget().evaluations) {
        return inner_->search(run);
      }
      while (copies_.size() < run.threads()) {
        copies_.push_back(as<Metaheuristic>(construct(spec_, &run.problem())));
      }
      run.in_parallel([&](Run& worker, std::size_t k) { copies_[k]->search(worker); });
    } catch (...) {
      rethrow_from(kKind, spec_.declaration->name);
    }
  }

 private:
  const Spec& spec_;
  std::unique_ptr<Metaheuristic> inner_;
  std::vector<std::unique_ptr<Metaheuristic>> copies_;
};

/// A metaheuristic in the place of a local search: it starts from the solution that it is given.
class Nested final : public LocalSearch {
 public:
  Nested(std::unique_ptr<Component> made, const Spec& spec)
      : inner_(std::move(made), spec), budget_(spec.budget) {}

  void improve(Solution& x, Run& run) override {
    run.within(budget_, x, [&] { inner_.search_in_scope(run); });
  }

 private:
  GuardedMetaheuristic inner_;
  Budget budget_;
};

}  // namespace

std::unique_ptr<Component> guard(std::unique_ptr<Component> made, std::string_view kind,
                                 const Spec& spec) {
  if (kind == LocalSearch::kKind && spec.declaration->kind == Metaheuristic::kKind) {
    return std::make_unique<Nested>(std::move(made), spec);
  }
  if (kind == LocalSearch::kKind) {
    return std::make_unique<GuardedSearch>(as<LocalSearch>(std::move(made)), spec.budget);
  }
  if (kind == Metaheuristic::kKind) {
    return std::make_unique<GuardedMetaheuristic>(std::move(made), spec);
  }
  if (kind == Constructor::kKind) {
    return std::make_unique<GuardedConstructor>(as<Constructor>(std::move(made)));
  }
  if (kind == Perturbation::kKind) {
    return std::make_unique<GuardedPerturbation>(as<Perturbation>(std::move(made)));
  }
  return made;
}

}  // namespace bitclimb
