#include "tuning/irace.hpp"

#include <bitclimb/text.hpp>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "base/errors.hpp"
#include "os/files.hpp"
#include "os/lifeline.hpp"
#include "os/process.hpp"
#include "os/signals.hpp"
#include "tuning/scenario.hpp"

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kValueSwitch = "--value=";

/// In a group of its own, so that it can be ended with all its trials.
int start_r(const char* expression, const fs::path& folder, const fs::path& log,
            Lifeline& lifeline) {
  return start_process([&] {
    lifeline.start_group();
    run_program({"Rscript", "-e", expression}, folder, log);
  });
}

std::vector<std::string> lines_in(const fs::path& path) {
  std::ifstream file(path);
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

/// irace's number of the configuration that won its last finished race; empty if none has ended.
std::string leader_in(const std::vector<std::string>& log) {
  constexpr std::string_view kLead = "Best-so-far configuration:";
  std::string number;
  for (const std::string& line : log) {
    if (line.starts_with(kLead)) std::istringstream(line.substr(kLead.size())) >> number;
  }
  return number;
}

Races races_so_far(const fs::path& folder) {
  const std::string leader = leader_in(lines_in(folder / kIraceLog));
  Races races;
  std::set<std::string> failed;
  for (const std::string& line : lines_in(folder / kTrialsFile)) {
    std::istringstream words(line);
    std::string number;
    std::string cost;
    words >> number >> cost;
    ++races.trials;
    if (cost == "Inf") failed.insert(number);
    if (number != leader || races.best) continue;
    std::vector<std::string>& best = races.best.emplace();
    for (std::string word; words >> word && word.starts_with(kValueSwitch);)
      best.push_back(word.substr(kValueSwitch.size()));
  }
  races.failed = failed.size();
  return races;
}

[[noreturn]] void explain_failure(const fs::path& folder) {
  constexpr std::ptrdiff_t kLinesShown = 6;
  const std::vector<std::string> log = lines_in(folder / kIraceLog);
  std::string text =
      fmt::format("irace failed; {} ends:\n  {}", (folder / kIraceLog).string(),
                  join({log.end() - std::min(kLinesShown, std::ssize(log)), log.end()}, "\n  "));
  if (const std::vector<std::string> failures = lines_in(folder / kFailuresFile);
      !failures.empty()) {
    text += fmt::format("\n{} begins:\n  {}", (folder / kFailuresFile).string(),
                        join({failures.begin(), std::ranges::find(failures, "")}, "\n  "));
  }
  throw std::runtime_error(text);
}

}  // namespace

void require_irace() {
  Lifeline lifeline;
  if (wait_for_process(start_r("library(irace)", ".", "/dev/null", lifeline)) == 0) return;
  throw InputError(
      "this needs R with irace, which Debian has as r-cran-irace; `Rscript -e 'library(irace)'` "
      "fails");
}

Races run_irace(const fs::path& folder, const std::function<void(std::size_t)>& progress) {
  constexpr std::chrono::milliseconds kBetweenLooks(50);
  write_file(folder / kTrialsFile, "");
  std::ifstream trials(folder / kTrialsFile);
  fs::remove(folder / kFailuresFile);
  Lifeline lifeline;
  const int irace = start_r("irace::irace.cmdline()", folder, folder / kIraceLog, lifeline);
  for (std::size_t done = 0; !has_ended(irace); std::this_thread::sleep_for(kBetweenLooks)) {
    if (interrupt_signal() != 0) send_signal(-irace, SIGKILL);
    done += std::count(std::istreambuf_iterator<char>(trials), {}, '\n');
    progress(done);
  }
  const int status = wait_for_process(irace);
  Races races = races_so_far(folder);
  if (interrupt_signal() != 0) return races;
  if (status != 0) explain_failure(folder);
  races.best = read_winner(folder / kIraceLog);
  return races;
}

std::vector<std::string> read_winner(const std::string& log) {
  const Text whole = Text::load(log);
  const std::size_t heading = whole.content().rfind("# Best configurations as commandlines");
  if (heading == std::string_view::npos) {
    whole.fail(0, "it has no 'Best configurations as commandlines': give all that irace printed");
  }
  const Text rest(whole.name(), std::string(whole.content().substr(heading)));
  WordReader words(rest);
  std::vector<std::string> assignments;
  for (const bool found = words.next_line(); found && !words.at_line_end();) {
    const std::string_view word = words.word("a switch");
    if (word.starts_with(kValueSwitch)) assignments.emplace_back(word.substr(kValueSwitch.size()));
  }
  if (assignments.empty()) whole.fail(0, "its best configuration has no switches of bitclimb's");
  return assignments;
}

}  // namespace bitclimb
