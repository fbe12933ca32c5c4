#include "analysis/excerpt.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <limits>

#include "base/errors.hpp"

namespace bitclimb {
namespace {

using Places = std::vector<std::size_t>;

bool is_in_sweep(const std::string& name, const std::string& sweep) {
  return name.starts_with(sweep + "/");
}

/// Those of the first reading that fits: a name, a sweep, a pattern, a list.
Places places_meant(const Node& given, const std::vector<std::string>& names) {
  const auto where = [&](const auto& fits) {
    Places places;
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (fits(names[k])) places.push_back(k);
    }
    return places;
  };
  const std::string& text = given.text;
  Places places = where([&](const std::string& name) { return name == text; });
  if (places.empty()) places = where([&](const auto& name) { return is_in_sweep(name, text); });
  if (places.empty())
    places = where([&](const auto& name) { return fnmatch(text.c_str(), name.c_str(), 0) == 0; });
  if (!places.empty()) return places;

  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) given.as_choice(names);
  for (const std::string& part : {text.substr(0, comma), text.substr(comma + 1)}) {
    Node one = given;
    one.text = part.substr(std::min(part.size(), part.find_first_not_of(' ')));
    std::ranges::copy(places_meant(one, names), std::back_inserter(places));
  }
  return places;
}

template <class Entry>
std::vector<Entry> chosen_among(const std::vector<Entry>& all, const std::vector<Node>& wanted) {
  if (wanted.empty()) return all;
  const std::vector<std::string> names = names_of<Entry>(all, &Entry::name);
  std::vector<Entry> chosen;
  std::set<std::size_t> taken;
  for (const Node& given : wanted) {
    for (const std::size_t place : places_meant(given, names)) {
      if (taken.insert(place).second) chosen.push_back(all[place]);
    }
  }
  return chosen;
}

/// A name may hold '=' itself, so the longest OLD that fits is meant.
std::string old_name_in(const Node& given, const std::vector<Manifest::Entry*>& entries) {
  const std::string& text = given.text;
  if (text.find('=') == std::string::npos) given.fail("expected OLD=NEW, found " + quote(text));
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Manifest::Entry* entry : entries) names.push_back(entry->stored_name);
  for (std::size_t end = text.size(); end-- > 0;) {
    if (text[end] != '=') continue;
    std::string old = text.substr(0, end);
    const auto fits = [&](const std::string& name) {
      return name == old || is_in_sweep(name, old);
    };
    if (std::ranges::any_of(names, fits)) return old;
  }
  const std::string old = text.substr(0, text.rfind('='));
  given.fail(fmt::format("nothing that is shown is named {}; {}", quote(old), suggest(old, names)));
}

void rename_one(const Node& given, const std::vector<Manifest::Entry*>& entries) {
  const std::string old = old_name_in(given, entries);
  const std::string name = given.text.substr(old.size() + 1);
  if (name.empty()) given.fail(fmt::format("the new name of {} is empty", quote(old)));
  const bool is_exact =
      std::ranges::any_of(entries, [&](const auto* entry) { return entry->stored_name == old; });
  for (Manifest::Entry* const entry : entries) {
    if (is_exact ? entry->stored_name == old : is_in_sweep(entry->stored_name, old))
      entry->name = name + entry->stored_name.substr(old.size());
  }
}

void rename_all(Manifest& manifest, const std::vector<Node>& renames) {
  std::vector<Manifest::Entry*> entries;
  const auto enlist = [&](auto& some) {
    for (Manifest::Entry& entry : some) entries.emplace_back(&entry)->stored_name = entry.name;
  };
  enlist(manifest.algorithms);
  enlist(manifest.problems);
  // A sweep goes before its members, whose own new names must last.
  std::vector<Node> ordered = renames;
  std::ranges::stable_sort(ordered, {},
                           [&](const Node& given) { return old_name_in(given, entries).size(); });
  for (const Node& given : ordered) rename_one(given, entries);
  const auto check = [&](const auto& some, std::string_view kind) {
    std::set<std::string> names;
    for (const Manifest::Entry& entry : some) {
      if (!names.insert(entry.name).second)
        renames.front().fail(fmt::format("two {} would be named {}", kind, quote(entry.name)));
    }
  };
  check(manifest.algorithms, "algorithms");
  check(manifest.problems, "problems");
}

std::string baseline_of(const Manifest& manifest, const std::optional<Node>& given) {
  if (given && find_entry(manifest.algorithms, given->text) != nullptr) return given->text;
  const auto stored = std::ranges::find(
      manifest.algorithms, given ? given->text : manifest.baseline, &Manifest::Entry::stored_name);
  if (stored != manifest.algorithms.end()) return stored->name;
  return given ? given->as_choice(names_of(manifest.algorithms)) : manifest.algorithms.front().name;
}

/// A report must not say that runs had more than they did.
Budget cut_of(const Excerpt& excerpt, const Manifest& manifest) {
  Budget cut;
  const auto check = [&](const Node& given, auto limit) {
    const auto is_long_enough = [&](const Manifest::Instance& problem) {
      const Budget own = manifest.budget_on(problem);
      return !(own.*limit) || own.*limit >= cut.*limit;
    };
    if (std::ranges::none_of(manifest.problems, is_long_enough))
      given.fail(quote(given.text) +
                 " is more than the runs had; a report can only cut them short");
  };
  if (excerpt.evaluations) {
    cut.evaluations = excerpt.evaluations->as_integer({1});
    check(*excerpt.evaluations, &Budget::evaluations);
  }
  if (excerpt.time) {
    cut.seconds = excerpt.time->as_seconds();
    check(*excerpt.time, &Budget::seconds);
  }
  return cut;
}

/// Of a run that was cut before its first value. It ranks last, as the least feasible.
constexpr double kNoValueYet = std::numeric_limits<double>::max();

void cut_short(Result& run, const Budget& cut) {
  const auto is_late = [&](const auto& step) {
    return (cut.evaluations && step.evaluations > *cut.evaluations) ||
           (cut.seconds && step.seconds > *cut.seconds);
  };
  if (!is_late(run)) return;
  const auto first_late = std::ranges::find_if(run.history, is_late);
  // What it had spent in the other measure is known only at improvements, so that is interpolated.
  const Improvement before = first_late == run.history.begin() ? Improvement{} : *(first_late - 1);
  const Improvement after =
      first_late == run.history.end() ? Improvement{run.evaluations, run.seconds} : *first_late;
  const auto evaluations = static_cast<double>(after.evaluations - before.evaluations);
  double way = 1;
  if (cut.seconds && after.seconds > *cut.seconds) {
    way = (*cut.seconds - before.seconds) / (after.seconds - before.seconds);
    run.stop = StopReason::time;
  }
  run.evaluations = before.evaluations + static_cast<std::uint64_t>(way * evaluations);
  if (cut.evaluations && run.evaluations >= *cut.evaluations) {
    run.evaluations = *cut.evaluations;
    way = static_cast<double>(run.evaluations - before.evaluations) / std::max(evaluations, 1.0);
    run.stop = StopReason::evaluations;
  }
  run.seconds = std::lerp(before.seconds, after.seconds, way);

  Result kept{.solution = first_late == run.history.end() ? run.solution : Bits(),
              .decoded = {},
              .evaluations = run.evaluations,
              .seconds = run.seconds,
              .stop = run.stop,
              .history = {run.history.begin(), first_late},
              .charged = run.charged,
              .traces = std::move(run.traces)};
  if (kept.history.empty()) kept.history = {{run.evaluations, run.seconds, 0, kNoValueYet}};
  kept.value = kept.history.back().value;
  kept.violation = kept.history.back().violation;
  for (auto& trace : kept.traces) std::erase_if(trace.second, is_late);
  run = std::move(kept);
}

}  // namespace

Results excerpt_from(const Results& results, const Excerpt& excerpt) {
  const Manifest& stored = results.manifest();
  Manifest manifest = stored;
  manifest.algorithms = chosen_among(stored.algorithms, excerpt.algorithms);
  manifest.problems = chosen_among(stored.problems, excerpt.problems);
  rename_all(manifest, excerpt.renames);
  manifest.baseline = baseline_of(manifest, excerpt.baseline);
  manifest.cut = cut_of(excerpt, manifest);

  Results shown(manifest);
  const auto problems = positions_of(stored.problems);
  const auto algorithms = positions_of(stored.algorithms);
  std::size_t too_soon = 0;
  bool has_luck = false;
  for (const Manifest::Instance& problem : manifest.problems) {
    for (const Manifest::Entry& algorithm : manifest.algorithms) {
      for (const auto& [number, whole] :
           results.cell(problems.at(problem.stored_name), algorithms.at(algorithm.stored_name))) {
        Result run = whole;
        cut_short(run, manifest.cut);
        too_soon += run.violation == kNoValueYet;
        has_luck |= whole.measurements && !run.measurements;
        shown.add({.problem = problem.name,
                   .algorithm = algorithm.name,
                   .run = number,
                   .result = std::move(run)});
      }
    }
  }
  if (too_soon > 0)
    warn(counted(too_soon, "run") + " had no value by then, which counts as infeasible");
  if (has_luck) warn("a noisy run that is cut was not measured again, so its value has luck in it");
  return shown;
}

}  // namespace bitclimb
