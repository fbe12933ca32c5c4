#include "report/escape.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "experiment/json.hpp"

namespace bitclimb {
namespace {

std::string replaced(std::string_view text, const std::map<char, std::string_view>& by) {
  std::string result;
  for (const char c : printable(text)) {
    const auto found = by.find(c);
    result += found == by.end() ? std::string_view(&c, 1) : found->second;
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result(text);
  if (std::any_of(text.begin(), text.end(), [](unsigned char c) { return c >= 0x80; })) {
    result = Json::parse(dump(result));
  }
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < 0x20 || c == 0x7f; }, ' ');
  return result;
}

std::string escape_xml(std::string_view text) {
  static const std::map<char, std::string_view> entities = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return replaced(text, entities);
}

std::string escape_csv(std::string_view text) {
  std::string field = replaced(text, {{'"', "\"\""}});
  // A spreadsheet that splits at semicolons starts a cell after each, even inside these quotes.
  for (std::size_t start = 0; start < field.size();
       start = std::min(field.find(';', start), field.size()) + 1) {
    const std::size_t first = field.find_first_not_of(start == 0 ? " " : " \"", start);
    if (first != std::string::npos &&
        std::string_view("=+-@").find(field[first]) != std::string::npos)
      field.insert(start, 1, '\'');
  }
  return field.find_first_of(",;\"") == std::string::npos ? field : '"' + field + '"';
}

std::string escape_markdown(std::string_view text) {
  const std::string plain = printable(text);
  std::string result;
  for (std::size_t k = 0; k < plain.size(); ++k) {
    const auto in_word = [&](std::size_t at) {
      return at < plain.size() && std::isalnum(static_cast<unsigned char>(plain[at])) != 0;
    };
    const bool harmless = plain[k] == '_' && in_word(k - 1) && in_word(k + 1);
    if (!harmless && std::string_view("\\`*_[]<>|&~$").find(plain[k]) != std::string_view::npos) {
      result += '\\';
    }
    result += plain[k];
  }
  return result;
}

std::string file_name_for(std::string_view name) {
  std::string safe(name.substr(0, 60));
  std::replace_if(
      safe.begin(), safe.end(), [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; },
      '_');
  return safe;
}

std::string file_name_for(std::string_view name, std::set<std::string>& taken) {
  std::string own = file_name_for(name);
  while (own.empty() || taken.contains(own)) own += '_' + std::to_string(taken.size() + 1);
  return *taken.insert(own).first;
}

}  // namespace bitclimb
