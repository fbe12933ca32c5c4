#include "tuning/holdout.hpp"

#include <algorithm>

#include "base/errors.hpp"
#include "experiment/definition.hpp"

namespace bitclimb {
namespace {

/// The same for the same instance, wherever its file lies. Empty for a family.
std::string identity_of(const Config::Instance& instance) {
  const std::unique_ptr<Problem> problem = make<Problem>(instance.spec);
  if (problem->instance_for_run(2) != nullptr) return "";
  const Config none;
  Definer definer(none);
  definer.add({instance.name, instance.spec}, *problem);
  return definer.take().problems.front().definition_text();
}

}  // namespace

std::vector<Config::Instance> hold_out(std::vector<Config::Instance>& train) {
  std::vector<std::string> identities;
  std::ranges::transform(train, std::back_inserter(identities), identity_of);
  std::map<std::string, std::size_t> numbers;
  for (const std::string& identity : identities) {
    if (!identity.empty()) numbers.emplace(identity, numbers.size());
  }
  std::vector<Config::Instance> kept;
  std::vector<Config::Instance> test;
  for (std::size_t k = 0; k < train.size(); ++k) {
    const bool is_family = identities[k].empty();
    // The middle one of each three, so that of instances in order of size none is beyond the
    // others.
    const bool is_held = !is_family && numbers[identities[k]] % 3 == 1;
    if (is_family || is_held) test.push_back(train[k]);
    if (!is_held) kept.push_back(train[k]);
  }
  if (test.empty()) {
    throw InputError(
        "the winner is compared on instances that it was not tuned on, but the config has only "
        "one; "
        "give more, or `per_run: true` for a generated problem, or --test CONFIG");
  }
  train = std::move(kept);
  return test;
}

void check_unseen(const std::vector<Config::Instance>& train,
                  const std::vector<Config::Instance>& test) {
  std::map<std::string, std::string> seen;
  for (const Config::Instance& instance : train) seen[identity_of(instance)] = instance.name;
  seen.erase("");
  for (const Config::Instance& instance : test) {
    const auto same = seen.find(identity_of(instance));
    if (same == seen.end()) continue;
    throw InputError("--test: {} is the same instance as {}, which is tuned on",
                     quote(instance.name), quote(same->second));
  }
}

}  // namespace bitclimb
