#include "tree.hpp"

#include <algorithm>

namespace bitclimb::relaxation {
namespace {

constexpr double kWholeTolerance = 1e-6;
/// Past this, the worse half of the open nodes is dropped, and with it the hope of a proof.
constexpr std::size_t kMostOpenBytes = std::size_t{64} << 20;
/// For each row and variable. A solution that takes longer has stalled.
constexpr std::uint64_t kMostIterations = 20;

/// A plunge that has turned back this often is unlikely to end well.
constexpr std::uint64_t kMostDeadEnds = 20;

constexpr auto is_less_promising = [](const auto& a, const auto& b) {
  return a.estimate > b.estimate || (a.estimate == b.estimate && a.number < b.number);
};

}  // namespace

std::size_t Tree::Node::bytes() const {
  return sizeof(Node) + path.size() * sizeof(Branch) + (basic ? basic->size() * sizeof(Index) : 0);
}

Tree::Tree(const BinaryProgram& program, const std::vector<IntegerBits>& integers, double cost_step,
           Random& random)
    : program_(program, integers),
      domains_(program_.domains()),
      simplex_(program_, random),
      cost_step_(cost_step),
      branching_(program_, cost_step) {
  if (!domains_.propagate()) return;
  root_mark_ = domains_.mark();
  node_ = std::make_unique<Node>();
  simplex_.restart(domains_);
}

double Tree::cutoff() const { return best_ - cost_step_; }

std::optional<Bits> Tree::advance(double best, Random& random) {
  best_ = std::min(best_, best - program_.binary.costs.constant);
  if (!node_) {
    start_plunge(random);
    return std::nullopt;
  }
  Simplex::Status status = simplex_.iterate(cutoff());
  if (++node_iterations_ > kMostIterations * (program_.size() + program_.height() + 1)) {
    status = Simplex::Status::failed;
  }
  if (status == Simplex::Status::unfinished) return std::nullopt;
  if (status == Simplex::Status::optimal) return conclude(random);
  if (status == Simplex::Status::cut_off) learn(best_);
  has_guessed_ |= status == Simplex::Status::failed ||
                  (status == Simplex::Status::infeasible && !simplex_.is_surely_infeasible());
  backtrack();
  return std::nullopt;
}

bool Tree::take(const Branch& branch) {
  return branch.goes_up
             ? domains_.narrow(branch.variable, branch.value, program_.most[branch.variable])
             : domains_.narrow(branch.variable, 0, branch.value);
}

void Tree::start_plunge(Random& random) {
  if (open_.empty()) return;
  std::ranges::pop_heap(open_, is_less_promising);
  Node node = std::move(open_.back());
  open_.pop_back();
  open_bytes_ -= node.bytes();
  ++work_;
  if (node.bound > cutoff()) return;

  domains_.undo(root_mark_);
  if (root_ && std::exchange(root_cutoff_, cutoff()) > cutoff()) {
    if (!fix_by_reduced_costs(root_->bound, &*root_)) return open_.clear();
    root_mark_ = domains_.mark();
  }
  if (!std::ranges::all_of(node.path, [&](const Branch& step) { return take(step); }) ||
      !domains_.propagate()) {
    return;
  }
  branching_.change_rule(random);
  simplex_.restart(domains_, node.basic.get());
  node_ = std::make_unique<Node>(std::move(node));
  node_iterations_ = 0;
}

void Tree::backtrack() {
  node_ = std::move(sibling_);
  if (node_ && ++dead_ends_ > kMostDeadEnds && !open_.empty()) {
    if (!node_->basic) node_->basic = std::make_shared<const std::vector<Index>>(simplex_.basic());
    shelve(std::move(*node_));
  } else if (node_ && node_->bound <= cutoff()) {
    domains_.undo(parent_mark_);
    node_iterations_ = 0;
    if (take(node_->path.back()) && domains_.propagate()) {
      return simplex_.restart(domains_, node_->basic.get());
    }
  }
  node_.reset();
  dead_ends_ = 0;
  ++plunges_;
}

void Tree::shelve(Node node) {
  open_bytes_ += node.bytes();
  open_.push_back(std::move(node));
  std::ranges::push_heap(open_, is_less_promising);
  if (open_bytes_ <= kMostOpenBytes) return;
  std::ranges::sort(open_, [](const Node& a, const Node& b) { return is_less_promising(b, a); });
  for (; open_bytes_ > kMostOpenBytes / 2; open_.pop_back()) open_bytes_ -= open_.back().bytes();
  has_guessed_ = true;
}

bool Tree::fix_by_reduced_costs(double bound, const Root* root) {
  const double room = cutoff() - bound;
  if (room < 0) return false;
  if (std::isinf(room)) return true;
  const std::span<const double> reduced_costs =
      root != nullptr ? std::span<const double>(root->reduced_costs) : simplex_.reduced_costs();
  for (Index variable = 0; variable < program_.size(); ++variable) {
    const std::int64_t lower = root != nullptr ? root->lower[variable] : domains_.lower(variable);
    const std::int64_t upper = root != nullptr ? root->upper[variable] : domains_.upper(variable);
    const double size = std::abs(reduced_costs[variable]);
    if (size * static_cast<double>(upper - lower) <= room) continue;
    const auto steps = static_cast<std::int64_t>(room / size + kWholeTolerance);
    if (!(reduced_costs[variable] > 0 ? domains_.narrow(variable, lower, lower + steps)
                                      : domains_.narrow(variable, upper - steps, upper))) {
      return false;
    }
  }
  work_ += 2 * program_.size();
  return domains_.propagate();
}

/// Of a node whose relaxation is solved.
std::optional<Bits> Tree::conclude(Random& random) {
  const double bound = simplex_.safe_bound();
  learn(bound);
  if (!root_) {
    Root& root = root_.emplace(Root{.bound = bound});
    root.reduced_costs.assign(simplex_.reduced_costs().begin(), simplex_.reduced_costs().end());
    for (Index variable = 0; variable < program_.size(); ++variable) {
      root.values.push_back(simplex_.value(variable));
      root.lower.push_back(domains_.lower(variable));
      root.upper.push_back(domains_.upper(variable));
    }
    root_mark_ = domains_.mark();
  }
  fractional_.clear();
  for (const Index variable : simplex_.basic()) {
    if (variable >= program_.size() || domains_.is_fixed(variable)) continue;
    const double value = simplex_.value(variable);
    if (std::abs(value - std::rint(value)) > kWholeTolerance) fractional_.push_back(variable);
  }
  std::optional<Bits> found = bound <= cutoff() ? rounded() : std::nullopt;
  if (!fix_by_reduced_costs(bound, nullptr)) {
    backtrack();
    return found;
  }
  std::optional<Branch> chosen = branching_.choose(fractional_, simplex_, domains_, random);
  if (!chosen && !fractional_.empty()) {
    simplex_.restart(domains_);  // The rows have just forced all that was fractional.
    return found;
  }
  if (!chosen) chosen = any_branch();
  if (chosen) {
    branch(*chosen, bound);
    return found;
  }
  // Everything is fixed, though perhaps not at the relaxation's values.
  std::vector<std::int64_t> values(program_.size());
  for (Index variable = 0; variable < values.size(); ++variable)
    values[variable] = domains_.lower(variable);
  if (std::optional<Bits> last = if_better(values)) found = std::move(last);
  backtrack();
  return found;
}

std::optional<Bits> Tree::if_better(std::span<const std::int64_t> values) {
  Bits x = program_.to_bits(values);
  work_ += program_.rows().entries();
  const double cost = program_.binary.costs.of(x) - program_.binary.costs.constant;
  if (cost >= best_ || !program_.binary.constraints.hold(x)) return std::nullopt;
  best_ = cost;
  return x;
}

/// The relaxation's solution, if each fraction can be rounded in a way that no row minds.
std::optional<Bits> Tree::rounded() {
  const auto is_free_to_move = [&](Index variable, bool goes_up) {
    const Constraints& constraints = program_.binary.constraints;
    for (const auto [row, coefficient] : program_.columns()[variable]) {
      const std::int64_t limit =
          (coefficient > 0) == goes_up ? constraints.upper[row] : constraints.lower[row];
      if (std::abs(limit) != Constraints::kNoLimit) return false;
    }
    return true;
  };
  if (!std::ranges::all_of(fractional_, [&](Index variable) {
        return is_free_to_move(variable, true) || is_free_to_move(variable, false);
      })) {
    return std::nullopt;
  }
  std::vector<std::int64_t> values(program_.size());
  double cost = 0;
  for (Index variable = 0; variable < values.size(); ++variable) {
    const double value = simplex_.value(variable);
    double whole = std::rint(value);
    if (std::abs(value - whole) > kWholeTolerance) {
      whole = is_free_to_move(variable, true) ? std::ceil(value) : std::floor(value);
    }
    values[variable] = std::clamp(static_cast<std::int64_t>(whole), domains_.lower(variable),
                                  domains_.upper(variable));
    cost += program_.costs[variable] * whole;
  }
  work_ += 4 * values.size();
  return cost < best_ ? if_better(values) : std::nullopt;
}

void Tree::branch(const Branch& chosen, double bound) {
  const auto loss_at = [&](Index variable, bool goes_up) {
    const double fraction = simplex_.value(variable) - std::floor(simplex_.value(variable));
    return branching_.pseudo_cost(variable, goes_up) * (goes_up ? 1 - fraction : fraction);
  };
  double estimate = bound;
  for (const Index variable : fractional_) {
    if (variable != chosen.variable)
      estimate += std::min(loss_at(variable, false), loss_at(variable, true));
  }
  if (sibling_) shelve(std::move(*sibling_));
  std::vector<Branch> path = std::move(node_->path);
  const auto basic = std::make_shared<const std::vector<Index>>(simplex_.basic());
  const auto child = [&](const Branch& step) {
    Node made{path,
              bound,
              basic,
              estimate + loss_at(step.variable, step.goes_up),
              std::abs(static_cast<double>(step.value) - simplex_.value(step.variable)),
              ++nodes_};
    made.path.push_back(step);
    return std::make_unique<Node>(std::move(made));
  };
  sibling_ = child({chosen.variable, !chosen.goes_up, chosen.value + (chosen.goes_up ? -1 : 1)});
  node_ = child(chosen);
  parent_mark_ = domains_.mark();
  node_iterations_ = 0;
  work_ += 4 * path.size() + 200;
  if (take(chosen) && domains_.propagate()) return simplex_.restart(domains_);
  sibling_->basic = nullptr;  // The simplex is still at it.
  backtrack();
}

void Tree::learn(double bound) {
  if (node_->distance < kWholeTolerance) return;
  branching_.learn(node_->path.back(),
                   std::max(bound - node_->bound, 0.0) / std::exchange(node_->distance, 0));
}

/// For a node that is whole within the tolerance, and yet neither solved nor ruled out.
std::optional<Branch> Tree::any_branch() const {
  for (Index variable = 0; variable < program_.size(); ++variable) {
    if (domains_.is_fixed(variable)) continue;
    const std::int64_t middle = std::midpoint(domains_.lower(variable), domains_.upper(variable));
    const bool goes_up = simplex_.value(variable) > static_cast<double>(middle) + 0.5;
    return Branch{variable, goes_up, goes_up ? middle + 1 : middle};
  }
  return std::nullopt;
}

}  // namespace bitclimb::relaxation
