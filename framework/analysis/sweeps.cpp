#include "analysis/sweeps.hpp"

#include <algorithm>
#include <bitclimb/error.hpp>
#include <map>
#include <numeric>

#include "base/errors.hpp"
#include "config/node.hpp"

namespace bitclimb {
namespace {

std::vector<std::string> parts_of_name(const std::string& name) {
  std::vector<std::string> parts(1);
  for (const char c : name) {
    if (c == '/') {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

/// The place of the item that has that key. A new one is made from it.
template <class Item>
std::size_t place_in(std::vector<Item>& items, std::map<std::string, std::size_t>& places,
                     const std::string& key) {
  const auto [found, is_new] = places.try_emplace(key, items.size());
  if (is_new) items.push_back({key});
  return found->second;
}

void order_values(Sweep& sweep) {
  std::vector<double> numbers;
  try {
    for (const std::string& value : sweep.values) {
      const Node node = Node::scalar(value);
      numbers.push_back(sweep.key == "time" ? node.as_seconds() : node.as_real());
    }
  } catch (const InputError&) {
    return;  // They are choices, and keep their order.
  }
  std::vector<std::size_t> order(numbers.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return numbers[k]; });
  std::vector<std::size_t> new_place(order.size());
  const std::vector<std::string> written = std::exchange(sweep.values, {});
  for (const std::size_t k : order) {
    new_place[k] = sweep.values.size();
    sweep.values.push_back(written[k]);
    sweep.numbers.push_back(numbers[k]);
  }
  for (Sweep::Line& line : sweep.lines) {
    for (Sweep::Member& member : line.members) member.value = new_place[member.value];
  }
}

}  // namespace

std::vector<Sweep> sweeps_among(const std::vector<std::string>& names) {
  struct Places {
    std::map<std::string, std::size_t> of_values;
    std::map<std::string, std::size_t> of_lines;
  };
  std::vector<Sweep> sweeps;
  std::map<std::string, std::size_t> of_keys;
  std::map<std::string, Places> places;
  for (std::size_t entry = 0; entry < names.size(); ++entry) {
    const std::vector<std::string> parts = parts_of_name(names[entry]);
    std::map<std::string, int> uses;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const std::size_t equals = parts[k].find('=');
      if (equals == 0 || equals == std::string::npos) continue;
      std::string key = parts[k].substr(0, equals);
      // Two components of one pipeline may each have a parameter of that name.
      if (const int use = ++uses[key]; use > 1) key += fmt::format(" ({})", use);
      std::vector<std::string> rest = parts;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(k));
      Sweep& sweep = sweeps[place_in(sweeps, of_keys, key)];
      const std::size_t line = place_in(sweep.lines, places[key].of_lines, join(rest, "/"));
      sweep.lines[line].members.push_back(
          {entry, place_in(sweep.values, places[key].of_values, parts[k].substr(equals + 1))});
    }
  }
  for (Sweep& sweep : sweeps) {
    std::erase_if(sweep.lines, [](const Sweep::Line& line) { return line.members.size() < 2; });
    order_values(sweep);
    for (Sweep::Line& line : sweep.lines)
      std::ranges::sort(line.members, {}, &Sweep::Member::value);
  }
  std::erase_if(sweeps, [](const Sweep& sweep) { return sweep.lines.empty(); });
  return sweeps;
}

}  // namespace bitclimb
