#include "experiment/files.hpp"

#include <xxhash.h>

#include <bitclimb/error.hpp>
#include <fstream>
#include <memory>

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

std::string to_hexadecimal(XXH128_hash_t hash) {
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

std::string hash_of_text(std::string_view text) {
  return to_hexadecimal(XXH3_128bits(text.data(), text.size()));
}

std::string hash_of_file(const fs::path& path) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                       XXH3_freeState);
  XXH3_128bits_reset(state.get());
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(1 << 16);
  while (file.read(block.data(), std::ssize(block)) || file.gcount() > 0) {
    XXH3_128bits_update(state.get(), block.data(), file.gcount());
  }
  if (!file.eof()) throw InputError("{}: it cannot be read", path.string());
  return to_hexadecimal(XXH3_128bits_digest(state.get()));
}

std::uint64_t read_lines(const fs::path& path, const std::function<void(std::string_view)>& read) {
  if (!fs::is_regular_file(path)) return 0;
  std::ifstream file(path, std::ios::binary);
  std::uint64_t sound = 0;
  std::string line;
  for (std::size_t number = 1; std::getline(file, line); ++number) {
    try {
      if (line.find_first_not_of(" \t\r") != std::string::npos) read(line);
    } catch (const InputError& error) {
      if (file.eof()) break;
      throw InputError("{}:{}: the line is damaged ({}); repair or delete it", path.string(),
                       number, error.what());
    }
    sound += line.size() + (file.eof() ? 0 : 1);
  }
  if (!file.eof()) throw InputError("{}: it cannot be read", path.string());
  return sound;
}

}  // namespace bitclimb
