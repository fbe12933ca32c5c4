#include "child.hpp"

#include <bitclimb/black_box.hpp>
#include <bitclimb/error.hpp>
#include <sstream>

#include "answer.hpp"

namespace bitclimb::command {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kErrorTail = 2000;
constexpr std::size_t kLongestAnswer = 4096;
constexpr std::string_view kBlanks = " \t\r\n";

}  // namespace

Child::Child(const std::string& program, std::vector<std::string> arguments,
             const std::string& folder, std::vector<std::string> settings)
    : arguments_(std::move(arguments)),
      process_(program, arguments_, folder, std::move(settings)) {}

Child::~Child() {
  // The end of its input tells it to finish; one that is still busy gets no time to.
  process_.close_input();
  if (!waiting_) process_.ending(25ms);
}

bool Child::exchange(std::string_view& unsent, int milliseconds) {
  const bool was_ready = process_.exchange(unsent, received_, error_tail_, milliseconds);
  if (error_tail_.size() > 2 * kErrorTail) error_tail_.erase(0, error_tail_.size() - kErrorTail);
  return was_ready;
}

std::optional<std::string> Child::ask(const std::string& line,
                                      const std::function<bool()>& give_up) {
  // A stray line would pair every later answer with the wrong solution.
  const auto expect_silence = [&] {
    if (received_.find_first_not_of(kBlanks) != std::string::npos) {
      const std::string rest = received_.substr(received_.find_first_not_of(kBlanks));
      fail_for_stray(rest.substr(0, rest.find_first_of("\r\n")));
    }
    received_.clear();
  };
  std::string_view unsent;
  exchange(unsent, 0);
  expect_silence();

  waiting_ = true;
  unsent = line;
  while (received_.find('\n') == std::string::npos) {
    if (received_.size() > kLongestAnswer)
      fail("printed " + quote(received_) + ", which is not a number");
    const bool closed = process_.has_closed_output();
    if (closed || !exchange(unsent, 5)) {
      const std::optional<std::string> end = process_.ending(closed ? 25ms : 0ms);
      if (closed || (end && !exchange(unsent, 0)))
        fail(end.value_or("closed its output") + " before answering");
    }
    if (received_.find('\n') == std::string::npos && give_up()) return std::nullopt;
  }
  if (!unsent.empty()) expect_silence();
  waiting_ = false;
  std::string answer = received_.substr(0, received_.find('\n'));
  received_.erase(0, answer.size());
  answer.erase(answer.find_last_not_of(kBlanks) + 1);
  answer.erase(0, answer.find_first_not_of(kBlanks));
  return answer;
}

std::vector<std::string> Child::finish(double seconds) {
  process_.close_input();
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  std::string_view nothing;
  while (std::chrono::steady_clock::now() < deadline && received_.size() < 16 * kLongestAnswer &&
         (exchange(nothing, 1) || !process_.ending(0ms))) {
  }
  exchange(nothing, 0);
  std::istringstream rest(received_);
  std::vector<std::string> lines;
  for (std::string line; std::getline(rest >> std::ws, line);) {
    lines.push_back(line.substr(0, line.find_last_not_of(kBlanks) + 1));
  }
  if (waiting_ && !lines.empty()) lines.erase(lines.begin());
  return lines;
}

void Child::fail(const std::string& cause) { throw std::runtime_error(describe_failure(cause)); }

void Child::fail_for_stray(const std::string& line) {
  const bool is_answer = parse_answer(line).has_value();
  const std::string message = describe_failure(
      fmt::format("printed {} unasked{}; print one line for each solution, and any other text to "
                  "standard error",
                  quote(line), is_answer ? ", so its values may belong to other solutions" : ""));
  if (is_answer) throw MisalignedValues(message);
  throw std::runtime_error(message);
}

std::string Child::describe_failure(const std::string& cause) {
  std::string_view nothing;
  for (int round = 0; round < 32 && exchange(nothing, 0); ++round) {
  }
  std::string message = name_;
  for (const std::string& argument : arguments_) message += ' ' + quote(argument);
  message += ' ' + cause;
  error_tail_.erase(error_tail_.find_last_not_of(kBlanks) + 1);
  if (!error_tail_.empty()) message += "\nits standard error ends:\n" + error_tail_;
  return message;
}

}  // namespace bitclimb::command
