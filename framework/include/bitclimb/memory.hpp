#pragma once

#include <cstddef>

namespace bitclimb {

/// Asks the system to back memory that is still untouched with huge pages. It is only a hint.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Reserves room in a vector or string that may be large. Touching fresh memory page by page is
/// otherwise the larger part of loading a big instance.
template <class Container>
void reserve_large(Container& container, std::size_t size) {
  container.reserve(size);
  prefer_huge_pages(container.data(), size * sizeof(typename Container::value_type));
}

}  // namespace bitclimb
