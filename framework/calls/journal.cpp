#include "calls/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bitclimb/text.hpp>
#include <cerrno>
#include <charconv>
#include <cmath>

#include "core/errors.hpp"
#include "core/terminal.hpp"

namespace bitclimb {
namespace {

constexpr std::string_view kJournalMark = "# bitclimb journal 1: ";
constexpr std::string_view kDefinitionMark = "# definition ";
constexpr std::string_view kNoiseMark = "# noisy after ";
constexpr std::string_view kFailedMark = "failed";
constexpr std::string_view kViolationMark = " violation ";
/// A power cut loses no more than this.
constexpr std::chrono::seconds kBetweenSyncs(1);

/// Unlike parse_number(), it takes back every finite double that was printed.
std::optional<double> printed_double(std::string_view word) {
  double number = 0;
  const auto read = std::from_chars(word.data(), word.data() + word.size(), number);
  const bool is_whole = read.ec == std::errc() && read.ptr == word.data() + word.size();
  return is_whole && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::optional<Outcome> outcome_in(std::string_view text) {
  if (text == kFailedMark) return Outcome{NAN};
  const std::size_t mark = text.find(kViolationMark);
  const std::optional<double> value = printed_double(text.substr(0, mark));
  const std::optional<double> violation =
      mark == std::string_view::npos ? 0
                                     : printed_double(text.substr(mark + kViolationMark.size()));
  if (!value || !violation || *violation < 0) return std::nullopt;
  return Outcome{*value, *violation};
}

}  // namespace

CallJournal::File::~File() {
  if (descriptor >= 0) close(descriptor);
}

CallJournal::CallJournal(std::string path, const Problem& problem, const std::string& definition)
    : path_(std::move(path)) {
  const auto refuse = [&] { throw InputError("the journal {}: {}", path_, system_message(errno)); };
  fill_closed_streams();
  file_.descriptor = open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  struct stat status{};
  if (file_.descriptor < 0 || fstat(file_.descriptor, &status) != 0) refuse();
  if (!S_ISREG(status.st_mode)) throw InputError("the journal {} is not a plain file", path_);
  if (flock(file_.descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError("the journal {} is in use by another run", path_);
  }
  std::string text;
  std::array<char, 1 << 16> buffer{};
  for (ssize_t got = 1; got > 0; text.append(buffer.data(), got)) {
    got = ::read(file_.descriptor, buffer.data(), buffer.size());
    if (got < 0) refuse();
  }

  const std::string head = fmt::format("{}{} bits, {}", kJournalMark, problem.size(),
                                       problem.sense() == Sense::max ? "max" : "min");
  const std::string defining =
      definition.empty() ? "" : fmt::format("{}{}\n", kDefinitionMark, definition);
  if (text.empty()) {
    write(head + '\n' + defining);
    return;
  }
  // A last line without its end was cut short, so its number may be too.
  const std::size_t whole = text.rfind('\n') + 1;
  if (whole == 0 || !text.starts_with(kJournalMark)) {
    throw InputError("{} holds something other than a journal, and is left as it is", path_);
  }
  const bool is_defined =
      read(std::string_view(text).substr(0, whole), head, definition, problem.size());
  if (whole < text.size() && ftruncate(file_.descriptor, static_cast<off_t>(whole)) != 0) refuse();
  if (!is_defined) write(defining);
}

bool CallJournal::read(std::string_view text, const std::string& head,
                       const std::string& definition, std::size_t size) {
  bool is_defined = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size() + 1);
    line = line.substr(0, line.find_last_not_of(" \t\r") + 1);
    if (number == 1 && line != head) {
      throw InputError("the journal {} is of another problem: {}, where this has {}", path_,
                       quote(line.substr(std::min(line.size(), kJournalMark.size()))),
                       quote(head.substr(kJournalMark.size())));
    }
    if (line.starts_with(kDefinitionMark) && !definition.empty() &&
        line.substr(kDefinitionMark.size()) != definition) {
      compare_definitions(line.substr(kDefinitionMark.size()), definition, number);
    }
    is_defined |= line.starts_with(kDefinitionMark);
    if (line.starts_with(kNoiseMark)) read_noise_onset(line, size);
    if (line.empty() || line.front() == '#') continue;
    const std::optional<Outcome> outcome = line.find_first_not_of("01") == size && line[size] == ' '
                                               ? outcome_in(line.substr(size + 1))
                                               : std::nullopt;
    if (!outcome) {
      throw InputError("{}: line {}: expected {} bits and a value, found {}", path_, number, size,
                       quote(line));
    }
    if (std::isnan(outcome->value)) continue;
    calls_[std::string(line.substr(0, size))].push_back(*outcome);
    ++length_;
  }
  for (auto& point : calls_) std::ranges::reverse(point.second);
  return is_defined;
}

void CallJournal::compare_definitions(std::string_view held, std::string_view wanted,
                                      std::size_t line) const {
  if (held.substr(0, held.find(' ')) != wanted.substr(0, wanted.find(' '))) {
    throw InputError(
        "the journal {} was written for another program, script or variables. Give a new "
        "journal; or, if its values still hold, delete its line {}",
        path_, line);
  }
}

void CallJournal::mark(const NoiseOnset& onset) {
  write(fmt::format("{}{} evaluations, starting again from {}\n", kNoiseMark, onset.evaluations,
                    onset.start.to_string()));
  calls_.clear();
}

void CallJournal::read_noise_onset(std::string_view line, std::size_t size) {
  const std::string_view digits = line.substr(line.rfind(' ') + 1);
  // Any other such line is a user's comment.
  if (digits.size() != size || digits.find_first_not_of("01") != std::string_view::npos) return;
  NoiseOnset& onset = noise_onset_.emplace(NoiseOnset{0, Bits::parse(digits)});
  const std::string_view count = line.substr(kNoiseMark.size());
  std::from_chars(count.data(), count.data() + count.size(), onset.evaluations);
  calls_.clear();
}

std::optional<Outcome> CallJournal::take(const Bits& x) {
  if (calls_.empty()) return std::nullopt;
  const auto found = calls_.find(x.to_string());
  if (found == calls_.end()) return std::nullopt;
  const Outcome outcome = found->second.back();
  found->second.pop_back();
  if (found->second.empty()) calls_.erase(found);
  return outcome;
}

std::vector<std::pair<Bits, Outcome>> CallJournal::take_rest() {
  std::vector<std::pair<Bits, Outcome>> rest;
  for (const auto& point : std::exchange(calls_, {})) {
    for (const Outcome outcome : point.second) rest.emplace_back(Bits::parse(point.first), outcome);
  }
  return rest;
}

void CallJournal::add(const Bits& x, Outcome outcome) {
  std::string line = x.to_string() + ' ';
  if (std::isnan(outcome.value)) {
    line += kFailedMark;
  } else {
    line += fmt::format("{}", outcome.value);
    if (outcome.violation != 0) line += fmt::format("{}{}", kViolationMark, outcome.violation);
  }
  write(line + '\n');
}

void CallJournal::write(const std::string& text) {
  for (std::string_view rest = text; !rest.empty();) {
    const ssize_t sent = ::write(file_.descriptor, rest.data(), rest.size());
    if (sent < 0 && errno == EINTR) continue;
    if (sent < 0) throw ComponentError("journal", path_, system_message(errno));
    rest.remove_prefix(sent);
  }
  if (const auto now = std::chrono::steady_clock::now(); now - synced_ > kBetweenSyncs) {
    fdatasync(file_.descriptor);
    synced_ = now;
  }
}

}  // namespace bitclimb
