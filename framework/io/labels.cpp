#include <algorithm>
#include <bitclimb/error.hpp>
#include <bitclimb/labels.hpp>
#include <bitclimb/memory.hpp>
#include <bitclimb/problem.hpp>
#include <cstring>

#include "io/unicode.hpp"

namespace bitclimb {
namespace {

/// Enough mentions for a slot to arrive from memory.
constexpr std::size_t kWaiting = 16;
/// In place of the length, in the key of a name that is too long for it.
constexpr char kLong = 127;

}  // namespace

Labels::Labels(bool accents_match) : accents_match_(accents_match), waiting_(kWaiting) { grow(); }

void Labels::mention(std::string_view name) {
  if (mentions_ >= kWaiting) look_up(waiting_[mentions_ % kWaiting]);
  Mention& latest = waiting_[mentions_++ % kWaiting];
  std::string plain;
  latest.spelling.clear();
  if (accents_match_ && !is_ascii(name)) {
    latest.spelling = name;
    name = plain = composed(name);
  }
  latest.key = {};
  latest.name.clear();
  if (name.size() < latest.key.size()) {
    latest.key.back() = static_cast<char>(name.copy(latest.key.data(), name.size()));
  } else {
    const std::size_t hash = std::hash<std::string>()(latest.name = name);
    std::memcpy(latest.key.data(), &hash, sizeof hash);
    latest.key.back() = kLong;
  }
  __builtin_prefetch(&slots_[place_of(latest.key)]);
}

std::size_t Labels::place_of(const Key& key) const {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
  std::uint64_t front = 0;
  std::uint32_t back = 0;
  std::memcpy(&front, key.data(), sizeof front);
  std::memcpy(&back, key.data() + sizeof front, sizeof back);
  std::uint64_t hash = front * kOdd;
  hash = (hash ^ (hash >> 32) ^ back) * kOdd;
  return (hash >> 32) & (slots_.size() - 1);
}

void Labels::look_up(const Mention& mention) {
  const std::size_t known = numbered_.names.size();
  if (2 * known >= slots_.size()) grow();
  std::vector<Index>& numbers = numbered_.mentions;
  if (numbers.size() == numbers.capacity()) reserve_large(numbers, 2 * numbers.size() + kWaiting);
  const Index number = numbers.emplace_back(number_of(mention));
  if (mention.spelling.empty()) return;
  const std::string& name = numbered_.names[number];
  if (number == known && mention.spelling != name) spellings_[number] = mention.spelling;
  const auto first = spellings_.find(number);
  if (mention.spelling != (first == spellings_.end() ? name : first->second))
    numbered_.respelled = name;
}

Index Labels::number_of(const Mention& mention) {
  std::vector<std::string>& names = numbered_.names;
  const bool is_long = mention.key.back() == kLong;
  std::size_t at = place_of(mention.key);
  for (; slots_[at].number != 0; at = (at + 1) & (slots_.size() - 1)) {
    const Index number = slots_[at].number - 1;
    const bool has_key = std::memcmp(slots_[at].key.data(), mention.key.data(), sizeof(Key)) == 0;
    if (has_key && (!is_long || names[number] == mention.name)) return number;
  }
  if (std::ssize(names) == kMaxSize) throw InputError("it is past the limit of {} names", kMaxSize);
  names.push_back(is_long ? mention.name : std::string(mention.key.data(), mention.key.back()));
  slots_[at] = {mention.key, static_cast<Index>(names.size())};
  return slots_[at].number - 1;
}

void Labels::grow() {
  const std::vector<Slot> old = std::exchange(slots_, {});
  const std::size_t size = std::max(2 * old.size(), kWaiting);
  reserve_large(slots_, size);
  slots_.resize(size);
  for (const Slot& slot : old) {
    if (slot.number == 0) continue;
    std::size_t at = place_of(slot.key);
    while (slots_[at].number != 0) at = (at + 1) & (size - 1);
    slots_[at] = slot;
  }
  // Room for the names of a full table, in large pages from the start.
  std::vector<std::string> names;
  reserve_large(names, size / 2);
  std::ranges::move(numbered_.names, std::back_inserter(names));
  numbered_.names = std::move(names);
}

Labels::Numbered Labels::take() && {
  for (std::size_t k = numbered_.mentions.size(); k < mentions_; ++k)
    look_up(waiting_[k % kWaiting]);
  for (auto& spelling : spellings_) numbered_.names[spelling.first] = std::move(spelling.second);
  return std::move(numbered_);
}

}  // namespace bitclimb
