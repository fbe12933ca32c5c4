#pragma once

#include <bitclimb/result.hpp>
#include <bitclimb/score.hpp>
#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <optional>
#include <thread>

namespace bitclimb::cli {

/// The file that `solve --out` writes. During a long run it holds the best solution so far.
class SolutionFile {
 public:
  /// Throws InputError unless the path can be written, and is free or holds a solution.
  static void check(const std::filesystem::path& path);

  SolutionFile(std::filesystem::path path, const Problem& problem,
               const std::optional<Bits>& start);
  SolutionFile(const SolutionFile&) = delete;
  SolutionFile& operator=(const SolutionFile&) = delete;
  ~SolutionFile() { stop_writer(); }

  /// From any thread. Another thread writes the solution soon, if it is better than the file's.
  void offer(const Improvement& step, const Bits& solution);
  /// Writes the run's answer, unless that is infeasible and the file's is not. That of a run which
  /// was interrupted or failed counts as an offer. Throws std::runtime_error.
  void save(const Result& result);

 private:
  void write_offers();
  void stop_writer();
  Score score_of(const Result& result) const;

  std::filesystem::path path_;
  /// Where offers go. It is beside the file if that holds a solution of unknown value.
  std::filesystem::path offer_path_;
  const Problem& problem_;
  /// Of the solution in the file, as far as that is known.
  std::optional<Score> held_;
  std::mutex mutex_;
  std::condition_variable pause_;
  bool is_stopping_ = false;
  std::optional<Result> offered_;
  std::thread writer_;
};

}  // namespace bitclimb::cli
