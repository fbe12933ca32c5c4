// Any name as LaTeX that compiles without a package, whose fonts have little beyond ASCII.

#include <fmt/format.h>

#include <bitclimb/labels.hpp>
#include <map>
#include <utility>

#include "io/unicode.hpp"
#include "report/escape.hpp"

namespace bitclimb {
namespace {

using Commands = std::map<char32_t, std::string_view>;

const Commands& text_commands() {
  // The braces keep a bracket or star from being read as an argument of the \\ before it.
  static const Commands commands = {{U'\\', "\\textbackslash{}"},
                                    {U'{', "\\{"},
                                    {U'}', "\\}"},
                                    {U'&', "\\&"},
                                    {U'%', "\\%"},
                                    {U'$', "\\$"},
                                    {U'#', "\\#"},
                                    {U'_', "\\_"},
                                    {U'~', "\\textasciitilde{}"},
                                    {U'^', "\\textasciicircum{}"},
                                    {U'<', "\\textless{}"},
                                    {U'>', "\\textgreater{}"},
                                    {U'|', "\\textbar{}"},
                                    {U'[', "{[}"},
                                    {U'*', "{*}"},
                                    {U'ß', "\\ss{}"},
                                    {U'æ', "\\ae{}"},
                                    {U'Æ', "\\AE{}"},
                                    {U'œ', "\\oe{}"},
                                    {U'Œ', "\\OE{}"},
                                    {U'ø', "\\o{}"},
                                    {U'Ø', "\\O{}"},
                                    {U'ł', "\\l{}"},
                                    {U'Ł', "\\L{}"},
                                    {U'ı', "\\i{}"},
                                    {U'–', "--"},
                                    {U'—', "---"},
                                    {U'‘', "`"},
                                    {U'’', "'"},
                                    {U'“', "``"},
                                    {U'”', "''"},
                                    {U'…', "\\dots{}"},
                                    {U'⁄', "/"},
                                    {U'‐', "-"},
                                    {U'¡', "!`"},
                                    {U'¿', "?`"},
                                    {U'§', "$\\mathsection$"},
                                    {U'°', "$^\\circ$"},
                                    {U'²', "$^2$"},
                                    {U'³', "$^3$"},
                                    {U'−', "$-$"},
                                    {U'ο', "o"}};
  return commands;
}

const Commands& math_commands() {
  static const Commands commands = {
      {U'α', "alpha"},      {U'β', "beta"},       {U'γ', "gamma"},
      {U'δ', "delta"},      {U'ε', "varepsilon"}, {U'ζ', "zeta"},
      {U'η', "eta"},        {U'θ', "theta"},      {U'ι', "iota"},
      {U'κ', "kappa"},      {U'λ', "lambda"},     {U'μ', "mu"},
      {U'ν', "nu"},         {U'ξ', "xi"},         {U'π', "pi"},
      {U'ρ', "rho"},        {U'ς', "varsigma"},   {U'σ', "sigma"},
      {U'τ', "tau"},        {U'υ', "upsilon"},    {U'φ', "varphi"},
      {U'χ', "chi"},        {U'ψ', "psi"},        {U'ω', "omega"},
      {U'Γ', "Gamma"},      {U'Δ', "Delta"},      {U'Θ', "Theta"},
      {U'Λ', "Lambda"},     {U'Ξ', "Xi"},         {U'Π', "Pi"},
      {U'Σ', "Sigma"},      {U'Υ', "Upsilon"},    {U'Φ', "Phi"},
      {U'Ψ', "Psi"},        {U'Ω', "Omega"},      {U'≤', "leq"},
      {U'≥', "geq"},        {U'≠', "neq"},        {U'≈', "approx"},
      {U'≡', "equiv"},      {U'∼', "sim"},        {U'≪', "ll"},
      {U'≫', "gg"},         {U'±', "pm"},         {U'×', "times"},
      {U'÷', "div"},        {U'·', "cdot"},       {U'⋅', "cdot"},
      {U'•', "bullet"},     {U'∞', "infty"},      {U'√', "surd"},
      {U'∑', "Sigma"},      {U'∆', "Delta"},      {U'∂', "partial"},
      {U'∇', "nabla"},      {U'∈', "in"},         {U'∉', "notin"},
      {U'∩', "cap"},        {U'∪', "cup"},        {U'⊂', "subset"},
      {U'⊆', "subseteq"},   {U'∅', "emptyset"},   {U'∧', "wedge"},
      {U'∨', "vee"},        {U'¬', "neg"},        {U'⊕', "oplus"},
      {U'→', "rightarrow"}, {U'←', "leftarrow"},  {U'↔', "leftrightarrow"},
      {U'↑', "uparrow"},    {U'↓', "downarrow"},  {U'⇒', "Rightarrow"},
      {U'ℓ', "ell"},        {U'†', "dagger"}};
  return commands;
}

const Commands& accents() {
  static const Commands commands = {{0x300, "`"}, {0x301, "'"}, {0x302, "^"}, {0x303, "~"},
                                    {0x304, "="}, {0x306, "u"}, {0x307, "."}, {0x308, "\""},
                                    {0x30a, "r"}, {0x30b, "H"}, {0x30c, "v"}, {0x323, "d"},
                                    {0x326, "c"}, {0x327, "c"}, {0x328, "c"}};
  return commands;
}

/// Empty when it has none.
std::string command_for(char32_t character) {
  if (text_commands().contains(character)) return std::string(text_commands().at(character));
  if (math_commands().contains(character))
    return fmt::format("$\\{}$", math_commands().at(character));
  return character < 0x80 ? std::string(1, static_cast<char>(character)) : "";
}

/// As a letter with accents, or as the characters that it is a form of. Empty if one has no
/// command.
std::string from_parts(std::string_view character) {
  const std::string parts = decomposed(character);
  std::string done;
  std::string last;
  for (std::string_view rest = parts; !rest.empty();) {
    const char32_t part = take_character(rest);
    if (!accents().contains(part)) {
      done += std::exchange(last, command_for(part));
      if (last.empty()) return "";
    } else if (last.size() == 1) {
      const bool is_above = accents().at(part) != "c" && accents().at(part) != "d";
      last = fmt::format("\\{}{{{}}}", accents().at(part), last == "i" && is_above ? "\\i" : last);
    }
  }
  return done + last;
}

}  // namespace

bool lacks_latex_command(char32_t character) {
  return command_for(character).empty() && from_parts(to_utf8(character)).empty();
}

std::string escape_latex(std::string_view text) {
  const std::string plain = composed(printable(text));
  std::string latex;
  for (std::string_view rest = plain; !rest.empty();) {
    const std::string_view before = rest;
    const char32_t character = take_character(rest);
    std::string written = command_for(character);
    if (written.empty()) written = from_parts(before.substr(0, before.size() - rest.size()));
    // Its number at least keeps two names apart.
    if (written.empty())
      written = fmt::format("{{\\tiny U+{:04X}}}", static_cast<unsigned>(character));
    latex += written;
  }
  return latex;
}

}  // namespace bitclimb
