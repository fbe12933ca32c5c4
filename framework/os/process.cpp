#include "os/process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "base/errors.hpp"
#include "os/files.hpp"

namespace bitclimb {
namespace {

constinit auto fork_process = static_cast<int (*)()>(::fork);

}  // namespace

void fork_with(int (*fork)()) { fork_process = fork; }

int start_process(const std::function<void()>& work) {
  std::fflush(nullptr);
  const int parent = getpid();
  const int child = fork_process();
  if (child < 0) throw std::runtime_error("cannot start a process: " + system_message(errno));
  if (child > 0) return child;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  int status = 0;
  try {
    if (getppid() == parent) work();
  } catch (...) {
    fmt::print(stderr, "error: {}\n", message_of(std::current_exception()));
    status = 1;
  }
  std::fflush(nullptr);
  std::_Exit(status);
}

int wait_for_process(int child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

bool has_ended(int child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0;
}

int process_id() { return getpid(); }
void send_signal(int id, int signal) { kill(id, signal); }
void end_process_after(unsigned seconds) { alarm(seconds); }
bool was_timed_out(int status) { return WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM; }

std::string describe_ending(int status) {
  if (!WIFSIGNALED(status)) return "it ended the process";
  if (WTERMSIG(status) == SIGKILL) return "it was killed, perhaps for lack of memory";
  return fmt::format("it crashed ({})", strsignal(WTERMSIG(status)));
}

bool is_survivable(const std::function<void()>& work, double seconds) {
  // No status that a plugin's own exit() is likely to give.
  constexpr int kSurvived = 86;
  const int status = wait_for_process(start_process([&] {
    const int nowhere = open("/dev/null", O_WRONLY);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    alarm(static_cast<unsigned>(std::ceil(std::min(seconds, 1e9))));
    try {
      work();
    } catch (...) {  // NOLINT(bugprone-empty-catch): the caller will meet it in its own process
    }
    std::_Exit(kSurvived);
  }));
  return WIFEXITED(status) && WEXITSTATUS(status) == kSurvived;
}

void run_program(std::vector<std::string> words, const std::filesystem::path& folder,
                 const std::filesystem::path& log) {
  const Descriptor output(open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (output.get() < 0) throw FileError(log, errno);
  dup2(Descriptor(open("/dev/null", O_RDONLY | O_CLOEXEC)).get(), STDIN_FILENO);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(output.get(), stream);
  std::filesystem::current_path(folder);
  execvp(words.front().c_str(), pointers_to(words).data());
  throw std::runtime_error(words.front() + " cannot be started: " + system_message(errno));
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (std::size_t k = 0; k < texts.size(); ++k) pointers[k] = texts[k].data();
  return pointers;
}

std::shared_ptr<void> shared_memory(std::size_t bytes) {
  void* const memory =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {memory, [bytes](void* own) { munmap(own, bytes); }};
}

std::size_t count_threads() {
  std::error_code ignored;
  return std::distance(std::filesystem::directory_iterator("/proc/self/task", ignored), {});
}

}  // namespace bitclimb
