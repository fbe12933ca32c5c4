#include <array>
#include <bitclimb/error.hpp>
#include <bitclimb/labels.hpp>
#include <bitclimb/memory.hpp>
#include <bitclimb/problem.hpp>

#include "text/unicode.hpp"

namespace bitclimb {
namespace {

/// Enough to keep memory busy, and few enough to stay in the first cache.
constexpr std::size_t kAtOnce = 64;

}  // namespace

void Labels::mention(std::string_view name) {
  waiting_.emplace_back(name);
  if (waiting_.size() == kAtOnce) look_up_waiting();
}

void Labels::look_up_waiting() {
  while (slots_.size() < 2 * (numbered_.names.size() + kAtOnce)) grow();
  const std::size_t mask = slots_.size() - 1;
  std::array<std::uint32_t, kAtOnce> hashes{};
  std::map<std::size_t, std::string> as_written;
  for (std::size_t k = 0; k < waiting_.size(); ++k) {
    if (accents_match_ && !is_ascii(waiting_[k])) {
      std::string key = composed(waiting_[k]);
      as_written[k] = std::exchange(waiting_[k], std::move(key));
    }
    hashes.at(k) = static_cast<std::uint32_t>(std::hash<std::string>()(waiting_[k]));
    __builtin_prefetch(&slots_[hashes.at(k) & mask]);
  }
  for (std::size_t k = 0; k < waiting_.size(); ++k) {
    std::size_t at = hashes.at(k) & mask;
    while (slots_[at].number != 0 && slots_[at].hash != hashes.at(k)) at = (at + 1) & mask;
    if (slots_[at].number == 0) continue;
    const auto* const name = reinterpret_cast<const char*>(&numbered_.names[slots_[at].number - 1]);
    __builtin_prefetch(name);
    __builtin_prefetch(name + sizeof(std::string) - 1);
  }
  for (std::size_t k = 0; k < waiting_.size(); ++k) {
    const std::size_t known = numbered_.names.size();
    const Index number = numbered_.mentions.emplace_back(number_of(waiting_[k], hashes.at(k)));
    const auto written = as_written.find(k);
    if (written == as_written.end()) continue;
    if (number == known && written->second != waiting_[k]) spellings_[number] = written->second;
    const auto first = spellings_.find(number);
    if (written->second != (first == spellings_.end() ? waiting_[k] : first->second)) {
      numbered_.respelled = waiting_[k];
    }
  }
  waiting_.clear();
}

Index Labels::number_of(const std::string& name, std::uint32_t hash) {
  std::vector<std::string>& names = numbered_.names;
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].number != 0; at = (at + 1) & mask) {
    if (slots_[at].hash == hash && names[slots_[at].number - 1] == name)
      return slots_[at].number - 1;
  }
  if (std::ssize(names) == kMaxSize) throw InputError("it is past the limit of {} names", kMaxSize);
  names.push_back(name);
  slots_[at] = {hash, static_cast<Index>(names.size())};
  return slots_[at].number - 1;
}

void Labels::grow() {
  const std::vector<Slot> old = std::exchange(slots_, {});
  const std::size_t size = std::max(2 * old.size(), 2 * kAtOnce);
  reserve_large(slots_, size);
  slots_.resize(size);
  for (const Slot slot : old) {
    if (slot.number == 0) continue;
    std::size_t at = slot.hash & (size - 1);
    while (slots_[at].number != 0) at = (at + 1) & (size - 1);
    slots_[at] = slot;
  }
  // Room for the names of a full table, so that they are in large pages too.
  reserve_large(numbered_.names, size / 2);
}

Labels::Numbered Labels::take() && {
  look_up_waiting();
  for (auto& spelling : spellings_) numbered_.names[spelling.first] = std::move(spelling.second);
  return std::move(numbered_);
}

}  // namespace bitclimb
