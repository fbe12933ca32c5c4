// The last line of standard error, which a command may keep rewriting.
#pragma once

#include <cstdio>
#include <optional>
#include <string_view>

namespace bitclimb {

/// The next file to be opened would take a closed standard stream's number, and get all that is
/// printed. Reading such an input, or writing such an output, still fails after this.
void fill_closed_streams();

/// COLUMNS if that is set, or else the width of the terminal behind the stream, if any.
std::optional<std::size_t> terminal_width(std::FILE* stream);

/// Whether standard error is a terminal that can do so, and this process has it to itself.
bool can_show_status();
/// The line must fit the terminal.
void show_status(std::string_view line);
void erase_status();
/// A whole line on standard error, in place of the status.
void print_above_status(std::string_view line);

}  // namespace bitclimb
