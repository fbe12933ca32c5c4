#include "core/seed_watch.hpp"

#include <map>
#include <mutex>
#include <utility>

namespace bitclimb::detail {
namespace {

/// A generator that makes more streams than this derives their seeds from an earlier one.
constexpr std::size_t kMostSeeds = 16;

thread_local SeedWatch* watching = nullptr;

struct GeneratorSeeds : View {
  const std::set<std::uint64_t>* seeds = nullptr;
};

}  // namespace

SeedWatch::SeedWatch() : outer_(std::exchange(watching, this)) {}
SeedWatch::~SeedWatch() { watching = outer_; }

void SeedWatch::note(std::uint64_t seed) {
  for (SeedWatch* watch = watching; watch != nullptr; watch = watch->outer_) {
    if (watch->seeds_.size() < kMostSeeds) watch->seeds_.insert(seed);
  }
}

void SeedWatch::mark(Problem& problem) const {
  if (seeds_.empty()) return;
  // A problem does not own its views, so these are kept for good.
  static std::mutex mutex;
  static auto& views = *new std::map<std::set<std::uint64_t>, GeneratorSeeds>();
  const std::scoped_lock lock(mutex);
  const auto [entry, is_new] = views.try_emplace(seeds_);
  if (is_new) entry->second.seeds = &entry->first;
  problem.offer_view(entry->second);
}

bool SeedWatch::was_generated_from(const Problem& problem, std::uint64_t seed) {
  const auto* const view = problem.view<GeneratorSeeds>();
  return view != nullptr && view->seeds->contains(seed);
}

}  // namespace bitclimb::detail
