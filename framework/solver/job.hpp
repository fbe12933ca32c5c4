// One problem to an answer: what `solve` and the library both call.
#pragma once

#include <optional>
#include <string>

#include "run/execute.hpp"

namespace bitclimb {

/// An algorithm that is ready for a problem. Both must outlive it.
class Job {
 public:
  /// What a budget with no limit and no target means.
  enum class Unlimited { default_time, until_interrupted };

  /// Throws InputError if the algorithm does not suit the problem.
  Job(const Problem& problem, const Spec& algorithm, RunOptions options,
      Unlimited unlimited = Unlimited::default_time);

  /// What a planner chose, or else the algorithm itself.
  const Spec& pipeline() const { return pipeline_; }
  const Budget& budget() const { return options_.budget; }
  /// The planner's choice as it wrote it, on one line; empty if there was no planner.
  const std::string& choice() const { return choice_; }

  /// Returns how many calls it holds. For `definition`, see CallJournal. Throws InputError.
  std::size_t open_journal(const std::string& path, const std::string& definition);

  Execution run() const;

 private:
  const Problem& problem_;
  RunOptions options_;
  Spec algorithm_;
  Spec pipeline_;
  std::string choice_;
};

/// The YAML that a planner gives for that budget; nothing for any other component.
std::optional<std::string> plan_of(const Spec& component, const Problem& problem,
                                   const Budget& budget);

}  // namespace bitclimb
