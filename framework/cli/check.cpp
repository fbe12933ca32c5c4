#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bitclimb/search.hpp>
#include <csignal>
#include <cstring>

#include "authoring/contracts.hpp"
#include "cli/common.hpp"
#include "config/unparse.hpp"
#include "config/yaml.hpp"
#include "core/errors.hpp"
#include "experiment/experiment.hpp"

namespace bitclimb::cli {
namespace {

constexpr unsigned kPatienceSeconds = 10;

enum class Finding { passed, breach, not_checked };

/// What a checking process leaves behind for its parent, even when it crashes.
struct Notes {
  std::array<char, 1024> trying;
  std::array<char, 2048> message;
  std::optional<Finding> finding;
};

template <std::size_t kSize>
void write_note(std::array<char, kSize>& note, const std::string& text) {
  note.at(text.copy(note.data(), kSize - 1)) = '\0';
}

/// The settings that the user gave, or else the defaults with ever larger required integers.
std::vector<Node> settings_to_try(const Declaration& component, const std::vector<Node>& given) {
  std::vector<Node> settings;
  std::copy_if(given.begin(), given.end(), std::back_inserter(settings),
               [&](const Node& node) { return node.find("type")->text == component.name; });
  if (!settings.empty()) return settings;
  const bool is_problem = component.kind == Problem::kKind;
  for (const double scale : is_problem ? std::vector{1.0, 2.0, 3.0, 8.0, 65.0} : std::vector{3.0}) {
    Node node = Node::argument("its defaults", component.name).as_component();
    bool is_first = true;
    for (const Parameter& parameter : component.parameters) {
      const bool wanted = parameter.required || (is_problem && parameter.name == "size");
      if (!wanted || parameter.type != Parameter::Type::integer || !parameter.condition.empty()) {
        continue;
      }
      // The first is taken for a size, which the others often may not reach.
      const double value = std::exchange(is_first, false) ? scale : std::min(scale - 1, 3.0);
      node.set(parameter.name, to_node(static_cast<std::int64_t>(std::clamp(
                                   value, parameter.allowed.low, parameter.allowed.high))));
    }
    settings.push_back(std::move(node));
  }
  return settings;
}

Finding try_component(const Declaration& component, const std::vector<Node>& settings,
                      const Wiring& wiring, Notes& notes) {
  const Announce announce = [&](const std::string& what) {
    write_note(notes.trying, what);
    alarm(kPatienceSeconds);
  };
  Finding finding = Finding::not_checked;
  for (const Node& node : settings) {
    try {
      announce("with " + to_yaml(node, 0));
      const Spec spec = wiring.read(node, component.kind);
      if (component.kind == Problem::kKind) {
        check_problem(spec);
      } else if (!check_search(spec, announce)) {
        throw InputError("it refuses the problems of the check");
      }
      finding = Finding::passed;
    } catch (const InputError& error) {
      write_note(notes.message, error.what());
    } catch (...) {
      write_note(notes.message, message_of(std::current_exception()));
      return Finding::breach;
    }
  }
  return finding;
}

/// In a process of its own, so that a crash or a hang is a finding like any other.
Finding examine(const Declaration& component, const std::vector<Node>& given,
                const Wiring& wiring) {
  void* const shared =
      mmap(nullptr, sizeof(Notes), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::bad_alloc();
  Notes& notes = *new (shared) Notes{};
  std::fflush(stdout);
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot start a process: " + system_message(errno));
  if (child == 0) {
    notes.finding = try_component(component, settings_to_try(component, given), wiring, notes);
    std::_Exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  std::string message = notes.message.data();
  if (!notes.finding) {
    message = !WIFSIGNALED(status) ? "it ended the process"
              : WTERMSIG(status) == SIGALRM
                  ? fmt::format(
                        "it did not stop in {} s: a loop that evaluates nothing must call "
                        "run.stop_if_due(), and Stop must not be swallowed",
                        kPatienceSeconds)
                  : fmt::format("it crashed ({})", strsignal(WTERMSIG(status)));
  }
  const Finding finding = notes.finding.value_or(Finding::breach);
  const std::string subject = fmt::format("{} '{}'", component.kind, component.name);
  print(finding == Finding::passed ? fmt::format("ok           {}\n", subject)
        : finding == Finding::breach
            ? fmt::format("BREACH       {}, {}:\n  {}\n", subject, notes.trying.data(), message)
            : fmt::format("not checked  {}: {} (see --with)\n", subject, message));
  munmap(shared, sizeof(Notes));
  return finding;
}

int check(const Arguments& arguments) {
  Wiring wiring;
  load_plugins(arguments, wiring);
  const std::vector<const Declaration*> components =
      wiring.catalog().load(arguments.text("PLUGIN"));
  std::vector<Node> given;
  for (const std::string& yaml : arguments.all("--with")) {
    const Node& node = given.emplace_back(parse_yaml(yaml, "--with").as_component());
    if (node.find("type") == nullptr) node.fail("it has no `type`");
    wiring.read(node,
                wiring.catalog().find(node.find("type")->as_choice(names_of(components)))->kind);
  }
  constexpr std::array kKinds = {Problem::kKind, LocalSearch::kKind, Metaheuristic::kKind,
                                 Constructor::kKind, Perturbation::kKind};
  std::size_t passed = 0;
  for (const Declaration* component : components) {
    if (std::find(kKinds.begin(), kKinds.end(), component->kind) == kKinds.end()) {
      print(fmt::format("not checked  {} '{}': its kind has no contract\n", component->kind,
                        component->name));
      continue;
    }
    const Finding finding = examine(*component, given, wiring);
    if (finding == Finding::breach) return 1;
    passed += finding == Finding::passed ? 1 : 0;
  }
  if (passed == 0) throw InputError("{}: nothing in it could be checked", arguments.text("PLUGIN"));
  return 0;
}

}  // namespace

Command check_command() {
  return {"check",
          "Tries a plugin's components against the SDK's contracts.",
          {{"PLUGIN", "", "A library, or a folder of them.", Option::Count::required},
           {"--with", "YAML", "A component's parameters, as {type: NAME, ...}; may be repeated.",
            Option::Count::many}},
          check};
}

}  // namespace bitclimb::cli
