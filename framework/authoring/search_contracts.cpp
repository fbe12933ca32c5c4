#include <atomic>
#include <bitclimb/search.hpp>
#include <bitclimb/views.hpp>

#include "authoring/contracts.hpp"
#include "core/execute.hpp"

namespace bitclimb {
namespace {

constexpr std::uint64_t kEvaluations = 3000;

/// A small rugged function: Max-Cut on a ring with chords, and a weight on each bit. Minimising it
/// is maximising the same function, with the sign turned.
class Probe final : public Problem {
 public:
  Probe(std::size_t size, Sense sense) : Problem(size, sense) {
    Random random(size);
    const auto draw = [&] { return static_cast<double>(random.below(19)) - 9; };
    std::vector<std::vector<std::pair<Index, double>>> edges(size);
    for (Index bit = 0; bit < size; ++bit) {
      form_.linear.push_back(draw());
      for (const Index other : {bit + 1, bit + 3}) {
        if (other >= size) continue;
        edges[bit].emplace_back(other, draw());
        edges[other].emplace_back(bit, edges[bit].back().second);
      }
      form_.offsets.push_back(form_.ends.size());
      for (const auto& edge : edges[bit]) {
        form_.ends.push_back(edge.first);
        form_.weights.push_back(edge.second);
      }
    }
    form_.offsets.push_back(form_.ends.size());
    offer_view(form_);
  }

  double value(const Bits& x) const override {
    ++calls_;
    double sum = 0;
    for (Index bit = 0; bit < size(); ++bit) {
      if (!x[bit]) continue;
      sum += form_.linear[bit];
      for (auto e = form_.offsets[bit]; e < form_.offsets[bit + 1]; ++e) {
        sum += x[form_.ends[e]] ? 0 : form_.weights[e];
      }
    }
    return sense() == Sense::max ? sum : -sum;
  }

  std::uint64_t take_calls() const { return calls_.exchange(0); }

 private:
  QuadraticForm form_;
  mutable std::atomic<std::uint64_t> calls_ = 0;
};

void drive_local_search(LocalSearch& search, Run& run) {
  const double sign = run.problem().sense() == Sense::max ? 1 : -1;
  Solution x = run.evaluate(run.random().bits(run.size()));
  // Every other call is from the last result, where a search is most tempted to go downhill.
  for (int call = 1;; ++call) {
    const Solution before = x;
    bool returned = false;
    Solution best = x;
    run.within({.evaluations = kEvaluations / 4}, best, [&] {
      search.improve(x, run);
      returned = true;
    });
    if (returned && x.score() < before.score()) {
      throw Breach("it returned a worse solution: given {} (value {}), it left {} (value {})",
                   quote(before.bits().to_string()), sign * before.score().merit,
                   quote(x.bits().to_string()), sign * x.score().merit);
    }
    x = run.evaluate(call % 2 == 1 ? best.bits() : run.random().bits(run.size()));
  }
}

void drive(const Spec& spec, Run& run) {
  const std::string& kind = spec.declaration->kind;
  if (kind == Metaheuristic::kKind) return make<Metaheuristic>(spec, &run.problem())->search(run);
  const std::unique_ptr<Component> made = construct(spec, &run.problem());
  if (kind == LocalSearch::kKind) return drive_local_search(dynamic_cast<LocalSearch&>(*made), run);
  for (std::size_t call = 0;; ++call) {
    Solution x = run.evaluate(run.random().bits(run.size()));
    if (kind == Constructor::kKind) {
      dynamic_cast<Constructor&>(*made).construct(run);
    } else {
      dynamic_cast<Perturbation&>(*made).perturb(x, 1 + call % x.size(), run);
    }
  }
}

/// All that can be seen of a run, with the sign of its values removed.
std::string trace_of(const Spec& spec, const Probe& probe, std::uint64_t seed) {
  std::uint64_t next_draw = 0;
  const auto search = [&](Run& run) {
    try {
      drive(spec, run);
    } catch (const Stop&) {
      next_draw = run.random().next();
    }
  };
  const Execution execution = execute(probe, search, {{.evaluations = kEvaluations}, seed});
  if (execution.error) std::rethrow_exception(execution.error);
  const Result& result = execution.result;
  if (const std::uint64_t calls = probe.take_calls(); calls > result.evaluations) {
    throw Breach("it evaluates off the books: {} calls of value(), but {} evaluations counted",
                 calls, result.evaluations);
  }
  std::uint64_t path = next_draw;
  for (const Improvement& step : result.history) path = path * 31 + step.evaluations;
  return fmt::format("{} at evaluation {} (path {:08x})", quote(result.solution.to_string()),
                     result.history.back().evaluations, path >> 32 ^ (path & 0xffffffff));
}

bool accepts(const Spec& spec, const Problem& problem) {
  try {
    construct(spec, &problem);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool check_search(const Spec& spec, const Announce& announce) {
  bool tried = false;
  for (const std::size_t size : {1, 2, 3, 8, 20, 63, 64, 65}) {
    const Probe maximised(size, Sense::max);
    const Probe minimised(size, Sense::min);
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const auto trace = [&](const Probe& probe) {
        announce(fmt::format("{} a problem of {} bit{}, with seed {}",
                             &probe == &maximised ? "maximising" : "minimising", size,
                             size == 1 ? "" : "s", seed));
        return accepts(spec, probe) ? trace_of(spec, probe, seed) : "";
      };
      const std::string first = trace(maximised);
      tried = tried || !first.empty();
      const std::string mirrored = trace(minimised);
      // A difference between the senses may be mere chance, so then the seed is tried harder.
      for (int repeat = mirrored == first ? 1 : 10; repeat > 0; --repeat) {
        const std::string second = trace(maximised);
        if (second == first) continue;
        throw Breach(
            "the same seed gave two results: {}, then {}. Draw only from run.random(), "
            "and keep no static state",
            first, second);
      }
      if (mirrored != first) {
        throw Breach(
            "it treats the two senses differently: maximising f gave {}, but minimising "
            "-f gave {}. A positive gain is better in either sense",
            first, mirrored);
      }
    }
  }
  return tried;
}

}  // namespace bitclimb
