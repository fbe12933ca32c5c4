#include <algorithm>
#include <cctype>

#include "base/errors.hpp"
#include "cli/common.hpp"

namespace bitclimb::cli {
namespace {

/// What can be offered for the options' values.
class Offers {
 public:
  explicit Offers(const Catalog& catalog) : catalog_(catalog) {}

  /// With spaces between. A name that a shell would take for more than a word is left out.
  std::string words_for(const Option& option) const {
    std::vector<std::string> words = option.words;
    for (const std::string& kind : option.kinds)
      std::ranges::copy(names_of(catalog_.of_kind(kind)), std::back_inserter(words));
    const auto is_plain = [](unsigned char c) {
      return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.';
    };
    std::erase_if(words,
                  [&](const std::string& word) { return !std::ranges::all_of(word, is_plain); });
    return join(words, " ");
  }

 private:
  const Catalog& catalog_;
};

std::string for_bash(const std::vector<Command>& commands, const Offers& offers) {
  std::string options;
  std::string values;
  for (const Command& command : commands) {
    std::string names = "--help";
    std::string valued;
    std::size_t place = 0;
    for (const Option& option : command.options) {
      if (!option.is_positional()) names += ' ' + option.name;
      if (!option.value.empty()) valued += option.name + ' ';
      const std::string words = offers.words_for(option);
      const std::string key = !option.is_positional() ? option.name
                              : option.repeats()      ? "[1-9]*"
                                                      : std::to_string(++place);
      if (words.empty() && !option.takes_paths()) continue;
      values += fmt::format("    {}:{}) words='{}' paths={} ;;\n", command.name, key, words,
                            option.takes_paths());
    }
    options += fmt::format("    {}) options='{}' valued=' {}' ;;\n", command.name, names, valued);
  }
  return fmt::format(R"sh(# shellcheck shell=bash
_bitclimb() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} command=${{COMP_WORDS[1]}}
  local options='' valued='' words='' paths=false wanted='' place=1 k
  case $command in
{}  esac
  # Bash makes a word of each '='.
  for ((k = 2; k < COMP_CWORD; k++)); do
    if [[ ${{COMP_WORDS[k]}} == = ]]; then
      wanted=${{wanted:-=}}
    elif [[ -n $wanted ]]; then
      wanted=''
    elif [[ $valued == *" ${{COMP_WORDS[k]}} "* ]]; then
      wanted=${{COMP_WORDS[k]}}
    elif [[ ${{COMP_WORDS[k]}} != --* ]]; then
      place=$((place + 1))
    fi
  done
  [[ $word == = ]] && word=''
  case $command:${{wanted:-$place}} in
{}  esac
  if ((COMP_CWORD == 1)); then
    words='{} --help --version' paths=false
  elif [[ -z $wanted && ($word == -* || $words$paths == false) ]]; then
    words=$options paths=false
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
  if $paths; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${{#COMPREPLY[@]}}" COMPREPLY < <(compgen -f -- "$word")
  fi
  return 0
}}
complete -F _bitclimb bitclimb
)sh",
                     options, values, join(names_of(commands), " "));
}

std::string with_backslashes(std::string_view text, std::string_view before) {
  std::string escaped;
  for (const char c : text)
    escaped += before.find(c) == before.npos ? std::string(1, c) : std::string{'\\', c};
  return escaped;
}

std::string for_zsh(const std::vector<Command>& commands, const Offers& offers) {
  std::string summaries;
  std::string cases;
  for (const Command& command : commands) {
    summaries += fmt::format("    {}\n", shell_quoted(command.name + ':' + command.summary));
    cases += fmt::format("    {}) _arguments '--help[Prints the help.]'", command.name);
    for (const Option& option : command.options) {
      const std::string words = offers.words_for(option);
      const std::string action = !option.takes_paths() ? words.empty() ? " " : '(' + words + ')'
                                 : words.empty()       ? "_files"
                                                       : "{compadd " + words + "; _files}";
      std::string spec = option.repeats() ? "*" : "";
      if (!option.is_positional()) {
        spec += fmt::format("{}{}[{}]", option.name, option.is_flag() ? "" : "=",
                            with_backslashes(option.help, "[]:\\"));
      }
      if (!option.is_flag())
        spec += fmt::format(":{}:{}", option.is_positional() ? option.name : option.value, action);
      cases += " \\\n      " + shell_quoted(spec);
    }
    cases += " ;;\n";
  }
  return fmt::format(R"sh(#compdef bitclimb
_bitclimb() {{
  local -a summaries=(
{}  )
  if ((CURRENT == 2)); then
    _describe command summaries
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{}  esac
}}
if [[ $funcstack[1] == _bitclimb ]]; then _bitclimb "$@"; else compdef _bitclimb bitclimb; fi
)sh",
                     summaries, cases);
}

std::string for_fish(const std::vector<Command>& commands, const Offers& offers) {
  const auto quoted = [](std::string_view text) {
    return '\'' + with_backslashes(text, "'\\") + '\'';
  };
  std::string script = "complete -c bitclimb -f\n";
  for (const Command& command : commands) {
    script += fmt::format("complete -c bitclimb -n __fish_use_subcommand -a {} -d {}\n",
                          command.name, quoted(command.summary));
    for (const Option& option : command.options) {
      const std::string words = offers.words_for(option);
      if (option.is_positional() && words.empty() && !option.takes_paths()) continue;
      script +=
          fmt::format("complete -c bitclimb -n '__fish_seen_subcommand_from {}'", command.name);
      if (!option.is_positional())
        script += fmt::format(" -l {} -d {}", option.name.substr(2), quoted(option.help));
      if (!option.value.empty()) script += " -r";
      script += option.takes_paths() ? " -F" : option.is_flag() ? "" : " -f";
      script += words.empty() ? "\n" : " -a " + quoted(words) + '\n';
    }
  }
  return script;
}

std::vector<std::string> shells() { return {"bash", "zsh", "fish"}; }

int completion(const Arguments& arguments) {
  const std::string shell = arguments.node("SHELL").as_choice(shells());
  Wiring wiring;
  load_plugins(arguments, wiring);
  print((shell == "bash"  ? for_bash
         : shell == "zsh" ? for_zsh
                          : for_fish)(all_commands(), Offers(wiring.catalog())));
  return 0;
}

}  // namespace

Command completion_command() {
  return {"completion",
          "Prints the script with which a shell completes commands, options and components.",
          {{"SHELL", "", "bash, zsh or fish.", Option::Count::required, shells()}},
          completion};
}

}  // namespace bitclimb::cli
