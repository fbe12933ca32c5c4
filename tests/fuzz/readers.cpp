// A libFuzzer target for each parser. FUZZ_TARGET is a format's name, `any` for recognition,
// or `config` for YAML. docs/architecture.md says how to run it.

#include "config/config.hpp"
#include "config/problem_file.hpp"
#include "support/bench.hpp"

namespace {

using namespace bitclimb;

/// A large number in a header is valid, and would only make the fuzzer wait for memory.
bool declares_much(std::string_view text) {
  std::size_t digits = 0;
  for (const char c : text) {
    if (c == '\0') continue;  // As in UTF-16.
    if ((c == 'e' || c == 'E') && digits > 0) return text.size() % 8 != 0;
    if (c >= '0' && c <= '9') {
      ++digits;
    } else if (const std::size_t run = std::exchange(digits, 0); run >= 6 && run <= 8) {
      return true;
    }
  }
  return digits >= 6 && digits <= 8;
}

void read(const std::string& target, const Text& text) {
  if (target == "config") {
    Node root = parse_yaml(std::string(text.content()), "fuzz");
    root.erase("plugins");
    read_config(root, testing::wiring());
    return;
  }
  const FileRequest request{.format = target == "any" ? "" : target, .sense = Sense::min};
  const ProblemFile file = read_problem_file(testing::wiring(), text, request);
  // Whatever was accepted must be fit to search.
  if (file.problem->size() < 1000) testing::run_on(*file.problem, "tabu", testing::exactly(50));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("FUZZ_TARGET");
  std::string bytes(reinterpret_cast<const char*>(data), size);
  if (declares_much(bytes)) return 0;
  try {
    read(target == nullptr ? "any" : target, Text("fuzz", std::move(bytes)));
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): a clear refusal is a right answer
  }
  return 0;
}
