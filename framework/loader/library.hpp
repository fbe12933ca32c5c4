#pragma once

#include <filesystem>
#include <string>

namespace bitclimb {

/// The folder that holds bitclimb's own libraries, in an installation or a build tree.
std::filesystem::path library_folder();

/// Whether a library's symbols are offered to those opened later, as MPI's own modules need.
enum class Symbols { local, global };

/// Opens a shared library for good, binding all that it needs at once. Returns the address of one
/// symbol, or null if it has none of that name. Throws InputError.
const void* open_library(const std::filesystem::path& path, const std::string& symbol,
                         Symbols symbols = Symbols::local);

}  // namespace bitclimb
