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

Decimal as_printed(double cost) { return Decimal::parse(fmt::format("{}", cost)).value_or(0); }

}  // namespace

void MaxSatOutput::answer_unknown_on_signals() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, answer_unknown);
}

MaxSatOutput::MaxSatOutput(const Problem& problem) : problem_(problem) {
  if (problem.view<Formula>() == nullptr || problem.sense() != Sense::min) {
    throw InputError("--output maxsat needs a CNF or WCNF file, minimised");
  }
}

void MaxSatOutput::improve(const Improvement& step, const std::optional<Decimal>& in_full) {
  if (step.violation > 0) return;
  const Decimal cost = in_full ? *in_full : as_printed(step.value);
  const std::scoped_lock lock(mutex_);
  if (cost_ && *cost_ <= cost) return;
  cost_ = cost;
  print(fmt::format("o {}\n", cost.text()));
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
  const Decimal cost = Decimal::parse(result.exact_value).value_or(as_printed(result.value));
  if (cost_ != cost) print(fmt::format("o {}\n", cost.text()));
  const bool optimal = problem_.bound() == result.value;
  print(fmt::format("s {}\nv {}\n", optimal ? "OPTIMUM FOUND" : "SATISFIABLE",
                    result.solution.to_string()));
  return optimal ? 30 : 10;
}

}  // namespace bitclimb::cli
