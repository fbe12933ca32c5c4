// Child processes that are copies of this one, for work that may crash.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bitclimb {

int process_id();
/// Of this process.
std::size_t count_threads();

/// Calls `work` in a child, which ends when that returns, or when the calling thread ends. The
/// child has none of this process's other threads. Returns its id, or throws std::runtime_error.
int start_process(const std::function<void()>& work);
/// For an interpreter, which must get ready for each such child: a function that forks.
void fork_with(int (*fork)());

/// Returns the status, as waitpid() gives it.
int wait_for_process(int child);
/// Whether wait_for_process() would return at once.
bool has_ended(int child);
/// A negative id stands for a process group.
void send_signal(int id, int signal);
/// What a status says of a process that should not have ended, such as "it crashed (Killed)".
std::string describe_ending(int status);

/// Ends this process after that long, unless this is called again before.
void end_process_after(unsigned seconds);
/// Whether a process with that status was ended in this way.
bool was_timed_out(int status);

/// Whether `work` returns or throws within that time, when a silent child tries it.
bool is_survivable(const std::function<void()>& work, double seconds);

/// In a child: replaces it by a program, which has no input and writes all its output to `log`.
[[noreturn]] void run_program(std::vector<std::string> words, const std::filesystem::path& folder,
                              const std::filesystem::path& log);

/// A list of arguments or settings as exec() takes it.
std::vector<char*> pointers_to(std::vector<std::string>& texts);

/// Zeroed memory that children share with their parent. Throws std::bad_alloc.
std::shared_ptr<void> shared_memory(std::size_t bytes);

}  // namespace bitclimb
