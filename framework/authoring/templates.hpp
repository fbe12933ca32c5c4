// What `bitclimb new` writes.
#pragma once

#include <string_view>

namespace bitclimb {

struct Template {
  std::string_view source;
  std::string_view config;
};

inline constexpr std::string_view kCMakeTemplate = R"text(cmake_minimum_required(VERSION 3.22)
project(@NAME@ LANGUAGES CXX)

# The hint is the bitclimb that wrote this file. For another, give -DCMAKE_PREFIX_PATH=PREFIX.
find_package(bitclimb REQUIRED HINTS [[@PREFIX@]])
bitclimb_add_plugin(@NAME@_plugin @NAME@.cpp)
set_target_properties(@NAME@_plugin PROPERTIES OUTPUT_NAME @NAME@)
)text";

inline constexpr Template kLocalSearchTemplate = {R"text(#include <bitclimb/plugin.hpp>

namespace {

// One object serves one run, so it may remember things from call to call.
class @CLASS@ final : public bitclimb::LocalSearch {
 public:
  explicit @CLASS@(const bitclimb::Parameters& p) : passes_(p.get<int>("passes")) {}

  // Must not leave x worse. The run counts each gain(), and stops the search at its budget.
  void improve(bitclimb::Solution& x, bitclimb::Run& run) override {
    bool improved = true;
    for (int pass = 0; pass < passes_ && improved; ++pass) {
      improved = false;
      for (const bitclimb::Index i : run.random().permutation(x.size())) {
        if (x.gain(i) > 0) {  // Positive is better, whether minimising or maximising.
          x.flip(i);
          improved = true;
        }
      }
    }
  }

 private:
  int passes_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<@CLASS@>(
      "@NAME@", "Sweeps over the bits, and takes each flip that improves.",
      {bitclimb::integer("passes", "The most sweeps.").defaults_to(100).range(1, 1000)});
}
)text",
                                                  R"text(plugins: [build]

problems:
  torus: {type: random_maxcut, size: 400, graph: torus}
  qubo: {type: random_qubo, size: 250}
  trap: {type: trap, blocks: 4}

algorithms:
  mine: {type: multistart, local_search: @VALUE@}
  mine under ils: {type: ils, local_search: @VALUE@}
  blga: {type: multistart, local_search: blga}

budget: {evaluations: 100000}
runs: 20
baseline: blga
)text"};

inline constexpr Template kProblemTemplate = {R"text(#include <bitclimb/plugin.hpp>

namespace {

// A problem is shared between threads, so it must never change.
// For speed, also override make_evaluator() and return an IncrementalEvaluator.
class @CLASS@ final : public bitclimb::Problem {
 public:
  explicit @CLASS@(const bitclimb::Parameters& p)
      : bitclimb::Problem(p.get<std::size_t>("size"), bitclimb::Sense::min) {}

  // As an example: the energy of a sequence, which is low when it is unlike its own shifts.
  double value(const bitclimb::Bits& x) const override {
    double energy = 0;
    for (std::size_t shift = 1; shift < x.size(); ++shift) {
      int correlation = 0;
      for (std::size_t i = shift; i < x.size(); ++i) correlation += x[i] == x[i - shift] ? 1 : -1;
      energy += correlation * correlation;
    }
    return energy;
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<@CLASS@>("@NAME@", "Sequences of low autocorrelation.",
      {bitclimb::integer("size", "The number of bits.").defaults_to(40).range(1, 10000)});
}
)text",
                                              R"text(plugins: [build]

problem: {type: @VALUE@, size: 40}

algorithms:
  blga: {type: multistart, local_search: blga}
  tabu: {type: multistart, local_search: tabu}
  auto: auto

budget: {evaluations: 20000}
runs: 20
baseline: blga
)text"};

inline constexpr Template kMetaheuristicTemplate = {R"text(#include <bitclimb/plugin.hpp>

namespace {

class @CLASS@ final : public bitclimb::Metaheuristic {
 public:
  explicit @CLASS@(const bitclimb::Parameters& p)
      : local_search_(p.make<bitclimb::LocalSearch>("local_search")),
        rate_(p.get<double>("rate")) {}

  // The loop needs no end: the run stops it at the budget, and keeps the best solution.
  void search(bitclimb::Run& run) override {
    while (true) {
      bitclimb::Bits bits = run.has_best() ? run.best().bits() : run.random().bits(run.size());
      for (std::size_t i = 0; i < bits.size(); ++i) {
        if (run.random().chance(rate_)) bits.flip(i);
      }
      bitclimb::Solution x = run.evaluate(bits);
      local_search_->improve(x, run);
    }
  }

 private:
  std::unique_ptr<bitclimb::LocalSearch> local_search_;
  double rate_;
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<@CLASS@>(
      "@NAME@", "Mutates the best solution so far, and improves the result.",
      {bitclimb::component<bitclimb::LocalSearch>("local_search", "Improves each mutant.")
           .defaults_to("blga"),
       bitclimb::real("rate", "The chance that a bit is flipped.").defaults_to(0.1).range(0, 1)});
}
)text",
                                                    R"text(plugins: [build]

problems:
  torus: {type: random_maxcut, size: 400, graph: torus}
  qubo: {type: random_qubo, size: 250}
  trap: {type: trap, blocks: 4}

algorithms:
  mine: {type: @VALUE@, local_search: blga}
  blga: {type: multistart, local_search: blga}

budget: {evaluations: 100000}
runs: 20
baseline: blga
)text"};

}  // namespace bitclimb
