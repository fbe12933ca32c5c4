#include "mpi/mpi_group.hpp"

#include <algorithm>

#include "config/unparse.hpp"
#include "config/yaml.hpp"
#include "experiment/files.hpp"
#include "run/run_state.hpp"

namespace bitclimb {
namespace {

using Kind = RankMessage::Kind;

/// After a signal, a rank that is silent for this long is taken for dead. Open MPI kills the others
/// a second after it has asked them to end.
constexpr std::chrono::milliseconds kWaitForTheDead(300);
/// It does so as soon as one has ended, so the others stay while the speaker answers.
constexpr std::chrono::milliseconds kWaitForTheSpeaker(600);

std::string digest_of_task(const Problem& problem, const Spec& algorithm,
                           const RunOptions& options) {
  std::string task =
      fmt::format("{} {} {} {} {} {} {}", BITCLIMB_VERSION, problem.size(),
                  merit_sign(problem.sense()), options.seed, options.keep.value_or(0),
                  to_yaml(to_node(algorithm)), to_yaml(to_node(options.budget)));
  // Each term of most problems counts in one of these. A black box's calls are not ours to spend.
  constexpr int kProbes = 8;
  Random random(1);
  for (int probe = 0; probe < kProbes && as_black_box(problem) == nullptr; ++probe) {
    Bits bits = random.bits(problem.size());
    task += fmt::format(" {} {}", problem.value(bits), problem.violation(bits));
  }
  return hash_of_text(task);
}

void take_findings(const RankMessage& message, detail::RunState& run,
                   detail::RunState::Recorded recorded) {
  for (const RankMessage::Finding& finding : message.findings) {
    run.keep(finding.bits, finding.score, recorded);
  }
  if (message.totals.bound < run.bound()) run.take_bound(message.totals.bound);
}

RankMessage farewell_with(const Result& result, const std::exception_ptr& error) {
  return {.kind = Kind::farewell,
          .error = error ? message_of(error) : "",
          .history = result.history,
          .totals = {.evaluations = result.evaluations,
                     .charged = result.charged,
                     .calls = result.calls.value_or(0),
                     .failed = result.failed,
                     .ends_the_run = error != nullptr || interrupt_signal() != 0}};
}

}  // namespace

MpiGroup::~MpiGroup() {
  if (!has_lost_a_rank_) return;
  std::fflush(stdout);
  std::this_thread::sleep_for(kWaitForTheSpeaker);
  cluster_->desert();
}

void MpiGroup::enlist(const Problem& problem, const Spec& algorithm, RunOptions& options) {
  const BlackBox* const black_box = as_black_box(problem);
  if (black_box != nullptr && black_box->is_noisy()) {
    throw InputError("--mpi would choose the luckiest rank of a noisy objective; use --workers");
  }
  digest_ = digest_of_task(problem, algorithm, options);
  sign_ = merit_sign(problem.sense());
  const auto rank = static_cast<std::uint64_t>(cluster_->rank());
  const auto size = static_cast<std::uint64_t>(cluster_->size());
  if (std::optional<std::uint64_t>& evaluations = options.budget.evaluations) {
    if (*evaluations < size) {
      throw InputError("{} cannot be shared among {} ranks", counted(*evaluations, "evaluation"),
                       size);
    }
    *evaluations = *evaluations / size + (rank < *evaluations % size ? 1 : 0);
    is_counted_ = !options.budget.seconds;
  }
  if (rank > 0) options.seed = Random(options.seed, rank).next() / 2;
  options.observer = this;
  options.partners = this;
  options.on_improvement = [this](const Improvement& step, const std::optional<Decimal>& /*full*/,
                                  const Bits& bits) { hear_of(step, bits); };
}

std::vector<RankMessage> MpiGroup::greet(RankMessage own) {
  has_begun_ = true;
  messages_.announce(std::move(own));
  std::vector<RankMessage> greetings;
  messages_.read_until([&](MessageThread::Post& post) {
    greetings.clear();
    for (const MessageThread::Heard& heard : post) {
      if (heard.greeting) greetings.push_back(*heard.greeting);
    }
    return greetings.size() == post.size();
  });
  return greetings;
}

void MpiGroup::begin() {
  const std::vector<RankMessage> greetings = greet({.digest = digest_});
  for (std::size_t rank = 0; rank < greetings.size(); ++rank) {
    if (!greetings[rank].error.empty())
      throw InputError("rank {}: {}", rank, greetings[rank].error);
    if (greetings[rank].digest != greetings.front().digest) {
      throw InputError("rank {}: its problem, options or program differ from rank 0's", rank);
    }
  }
}

void MpiGroup::withdraw(const std::string& error) { greet({.error = error}); }

void MpiGroup::hear_of(const Improvement& step, const Bits& bits) {
  const Score score{sign_ * step.value, step.violation};
  const std::scoped_lock lock(mutex_);
  if (announced_ && score < *announced_) return;
  announced_ = score;
  messages_.announce({.kind = Kind::news,
                      .findings = {{bits, score}},
                      .history = {step},
                      .totals = {.evaluations = step.evaluations}});
}

void MpiGroup::attend(const detail::RunState& /*run*/) noexcept {
  if (messages_.has_heard_the_end()) call_off();
}

void MpiGroup::meet(detail::RunState& run) {
  if (is_counted_) {
    const detail::Scope& whole = run.scopes().whole();
    RankMessage own{.kind = Kind::meeting};
    if (whole.has_best && std::exchange(met_with_, whole.best_score) != whole.best_score) {
      own.findings = {{whole.best.bits(), whole.best_score}};
    }
    messages_.announce(std::move(own));
  }
  std::vector<RankMessage> told;
  messages_.read_until([&](MessageThread::Post& post) {
    ++run.pulse;
    const auto has_come = [](const auto& heard) {
      return heard.farewell || !heard.meetings.empty();
    };
    if (is_counted_ && !std::ranges::all_of(post, has_come)) return run.is_over();
    for (MessageThread::Heard& heard : post) {
      if (!heard.meetings.empty()) {
        told.push_back(std::move(heard.meetings.front()));
        heard.meetings.pop_front();
      } else if (const std::optional<RankMessage>& last =
                     heard.farewell ? heard.farewell : heard.news) {
        told.push_back(*last);
      }
    }
    return true;
  });
  for (const RankMessage& message : told) {
    take_findings(message, run, detail::RunState::Recorded::now);
  }
}

std::vector<RankMessage> MpiGroup::take_leave(RankMessage own) {
  messages_.announce(std::move(own));
  std::optional<std::chrono::steady_clock::time_point> deadline;
  std::vector<RankMessage> last_words;
  messages_.read_until([&](MessageThread::Post& post) {
    const auto now = std::chrono::steady_clock::now();
    if (!deadline && interrupt_signal() != 0) deadline = now + kWaitForTheDead;
    const bool is_whole = std::ranges::all_of(post, [](auto& heard) { return !!heard.farewell; });
    if (!is_whole && !(deadline && now > *deadline)) return false;
    for (const MessageThread::Heard& heard : post) {
      last_words.push_back(heard.farewell.value_or(heard.news.value_or(RankMessage{})));
    }
    return true;
  });
  const auto is_sound = [](const RankMessage& last) {
    return last.kind == Kind::farewell && !last.totals.has_crashed;
  };
  has_lost_a_rank_ = !std::ranges::all_of(last_words, is_sound);
  speaker_ = static_cast<int>(std::ranges::find_if(last_words, is_sound) - last_words.begin()) %
             cluster_->size();
  for (const RankMessage& last : last_words) {
    totals_.evaluations += last.totals.evaluations;
    totals_.charged += last.totals.charged;
    totals_.calls += last.totals.calls;
    totals_.failed += last.totals.failed;
  }
  return last_words;
}

void MpiGroup::part(detail::RunState& run, std::exception_ptr& error) {
  // Once it was called off, it may have failed only for being cut short.
  if (has_called_off()) error = nullptr;
  RankMessage own = farewell_with(run.unverified_result(), error);
  const detail::Scope& whole = run.scopes().whole();
  if (whole.has_best) own.findings = {{whole.best.bits(), whole.best_score}};
  for (const auto& entry : run.kept().ranking()) {
    own.findings.push_back({entry.second.bits, entry.first});
  }
  own.totals.bound = run.bound();
  own.totals.ends_the_run |= !is_counted_ && (whole.reached_goal() || run.proved_at());

  const std::vector<RankMessage> last_words = take_leave(std::move(own));
  std::vector<Improvement> steps;
  for (std::size_t rank = 0; rank < last_words.size(); ++rank) {
    const RankMessage& last = last_words[rank];
    take_findings(last, run, detail::RunState::Recorded::already);
    steps.insert(steps.end(), last.history.begin(), last.history.end());
    if (error || last.error.empty()) continue;
    error =
        std::make_exception_ptr(std::runtime_error(fmt::format("rank {}: {}", rank, last.error)));
  }
  run.history().clear();
  run.history().merge(std::move(steps), sign_, is_counted_, [&](std::uint64_t evaluations) {
    return std::min(totals_.evaluations, evaluations * last_words.size());
  });
}

void MpiGroup::report_crash(const Execution& execution) {
  if (!has_begun_) {
    speaker_ = cluster_->rank();
    return;
  }
  const Result& result = execution.result;
  RankMessage own = farewell_with(result, execution.error);
  if (execution.has_solution()) {
    own.findings = {{result.solution, {sign_ * result.value, result.violation}}};
  }
  own.totals.has_crashed = true;
  take_leave(std::move(own));
  if (!speaks()) std::this_thread::sleep_for(kWaitForTheSpeaker);
}

void MpiGroup::add_up(Result& result) const {
  result.evaluations = totals_.evaluations;
  if (!result.history.empty())
    result.seconds = std::max(result.seconds, result.history.back().seconds);
  result.charged = totals_.charged;
  result.failed = totals_.failed;
  if (result.calls) result.calls = totals_.calls;
}

}  // namespace bitclimb
