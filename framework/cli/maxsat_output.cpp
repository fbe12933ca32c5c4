#include "cli/maxsat_output.hpp"

#include <unistd.h>

#include <bitclimb/views.hpp>
#include <csignal>
#include <cstdio>

#include "cli/common.hpp"

namespace bitclimb::cli {
namespace {

constexpr std::string_view kUnknown = "s UNKNOWN\n";

extern "C" void answer_unknown(int /*signal*/) {
  std::_Exit(::write(STDOUT_FILENO, kUnknown.data(), kUnknown.size()) < 0 ? 1 : 0);
}

}  // namespace

void MaxSatOutput::answer_unknown_on_signals() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, answer_unknown);
}

MaxSatOutput::MaxSatOutput(const Problem& problem) : problem_(problem) {
  if (problem.view<Formula>() == nullptr || problem.sense() != Sense::min) {
    throw InputError("--output maxsat needs a CNF or WCNF file, minimised");
  }
}

void MaxSatOutput::improve(const Improvement& step) {
  const std::scoped_lock lock(mutex_);
  if (step.violation > 0 || (cost_ && step.value >= *cost_)) return;
  cost_ = step.value;
  print(fmt::format("o {:.0f}\n", step.value));
  std::fflush(stdout);
}

int MaxSatOutput::finish(const Result& result) {
  if (problem_.view<Formula>()->unsatisfiable) {
    print("s UNSATISFIABLE\n");
    return 20;
  }
  if (result.solution.size() == 0 || !result.feasible()) {
    print(kUnknown);
    return 0;
  }
  // The last `o` line must be this solution's, even if a thread's better one came too late to
  // count.
  if (cost_ != result.value) print(fmt::format("o {:.0f}\n", result.value));
  const bool optimal = problem_.bound() == result.value;
  print(fmt::format("s {}\nv {}\n", optimal ? "OPTIMUM FOUND" : "SATISFIABLE",
                    result.solution.to_string()));
  return optimal ? 30 : 10;
}

}  // namespace bitclimb::cli
