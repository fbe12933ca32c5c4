#include "named_terms.hpp"

#include <algorithm>
#include <unordered_set>

namespace bitclimb::quadratic {

void join_float_spellings(Labels::Numbered& numbered) {
  constexpr std::string_view kPadding = ".0";
  const auto is_padded = [&](const std::string& name) {
    return name.ends_with(kPadding) && Decimal::parse(name);
  };
  if (std::ranges::none_of(numbered.names, is_padded)) return;
  const std::unordered_set<std::string_view> all(numbered.names.begin(), numbered.names.end());
  Labels labels;
  for (const std::string& name : numbered.names) {
    const std::string_view stem = std::string_view(name).substr(0, name.size() - kPadding.size());
    labels.mention(is_padded(name) && all.contains(stem) ? stem : name);
  }
  Labels::Numbered joined = std::move(labels).take();
  for (Index& mention : numbered.mentions) mention = joined.mentions[mention];
  numbered.names = std::move(joined.names);
}

}  // namespace bitclimb::quadratic
