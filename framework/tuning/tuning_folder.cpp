#include "tuning/tuning_folder.hpp"

#include <algorithm>
#include <bitclimb/error.hpp>
#include <fstream>

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_folder(const fs::path& path, std::string_view cause) {
  throw InputError("{} {}, and is left as it is; give another --out", path.string(), cause);
}

}  // namespace

void TuningFolder::check(const fs::path& path) {
  if (fs::exists(path) && !fs::is_empty(path) && !fs::exists(path / kResumeFile))
    refuse_folder(path, "exists already");
}

TuningFolder::TuningFolder(fs::path path, const Scenario& scenario) : path_(std::move(path)) {
  check(path_);
  const fs::path resume = path_ / kResumeFile;
  const std::string heading = "# scenario " + scenario.digest();
  if (std::ifstream file(resume); file.is_open()) {
    std::string first;
    std::getline(file, first);
    if (!scenario.is_supervised || first != heading)
      refuse_folder(path_, "holds an unfinished tuning of another config or with other options");
    known_trials_ = std::count(std::istreambuf_iterator<char>(file), {}, '\n');
  } else if (scenario.is_supervised) {
    write_file(resume, heading + '\n');
  }
  if (scenario.is_supervised && lock_.emplace(resume).lock() == LineFile::Lock::held_by_another) {
    refuse_folder(path_, "is in use by another `tune`");
  }
  scenario.write(path_);
}

void TuningFolder::finish() const { fs::remove(path_ / kResumeFile); }

}  // namespace bitclimb
