#pragma once

#include <string>
#include <string_view>

namespace bitclimb {

bool is_ascii(std::string_view bytes);

// Each of these takes valid UTF-8.

/// With each accent and its letter as one character, where there is one (NFC).
std::string composed(std::string_view text);
/// With accents apart from their letters, and ligatures and the like spelled out (NFKD).
std::string decomposed(std::string_view text);
/// How many columns of a terminal it takes: 0, 1 or 2.
int columns_of(char32_t character);
/// Removes the first character, and returns it.
char32_t take_character(std::string_view& text);

}  // namespace bitclimb
