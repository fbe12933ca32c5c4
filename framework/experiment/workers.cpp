#include "experiment/workers.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "core/errors.hpp"
#include "core/ticker.hpp"
#include "core/watchdog.hpp"
#include "experiment/process.hpp"

namespace bitclimb {
namespace {

/// How soon an interrupt is passed on, if the signal did not end the wait itself.
constexpr int kPollMilliseconds = 50;

// A message is its length, and then its bytes.

bool send_message(int socket, std::string_view text) {
  const std::uint64_t size = text.size();
  const std::string bytes =
      std::string(reinterpret_cast<const char*>(&size), sizeof size).append(text);
  for (std::string_view left = bytes; !left.empty();) {
    const ssize_t sent = ::send(socket, left.data(), left.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) left.remove_prefix(sent);
  }
  return true;
}

bool receive_bytes(int socket, char* bytes, std::size_t size) {
  for (std::size_t got = 0; got < size;) {
    const ssize_t more = ::read(socket, bytes + got, size - got);
    if (more == 0 || (more < 0 && errno != EINTR)) return false;
    if (more > 0) got += more;
  }
  return true;
}

/// Nothing when the other end has gone.
std::optional<std::string> receive_message(int socket) {
  std::uint64_t size = 0;
  if (!receive_bytes(socket, reinterpret_cast<char*>(&size), sizeof size)) return std::nullopt;
  std::string text(size, '\0');
  if (!receive_bytes(socket, text.data(), size)) return std::nullopt;
  return text;
}

/// The life of a child.
void serve(const Experiment& experiment, int socket) {
  Task task;
  const Watchdog watchdog([&](const Execution& execution) {
    Delivery delivery = Delivery::of(task, experiment.record_of(task, execution));
    if (delivery.ending == Delivery::Ending::failed && is_error_of<Hang>(execution.error)) {
      delivery.ending = Delivery::Ending::hung;
    }
    std::fflush(nullptr);
    send_message(socket, delivery.pack());
    return 1;
  });
  while (const std::optional<std::string> order = receive_message(socket)) {
    std::memcpy(&task, order->data(), sizeof task);
    const Delivery delivery = Delivery::of(task, experiment.perform(task));
    std::fflush(nullptr);
    send_message(socket, delivery.pack());
  }
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0;
}

}  // namespace

Workers::Workers(const Experiment& experiment, std::size_t most, int private_descriptor)
    : experiment_(experiment), most_(most), private_descriptor_(private_descriptor) {}

Workers::~Workers() {
  while (!workers_.empty()) dismiss(workers_.begin());
}

Workers::Place Workers::hire() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::runtime_error("cannot start a process: " + system_message(errno));
  }
  const Descriptor childs_end(ends[1]);
  const pid_t child = start_process([&] {
    for (const Worker& other : workers_) ::close(other.socket.get());
    ::close(ends[0]);
    if (private_descriptor_ >= 0) ::close(private_descriptor_);
    serve(experiment_, childs_end.get());
  });
  return workers_.emplace(workers_.end(), child, ends[0]);
}

int Workers::dismiss(Place worker) {
  ::shutdown(worker->socket.get(), SHUT_RDWR);
  kill(worker->id, SIGKILL);
  const int status = wait_for_process(worker->id);
  workers_.erase(worker);
  return status;
}

void Workers::start(const Task& task) {
  auto worker = std::ranges::find_if(workers_, [](const Worker& one) { return !one.task; });
  if (worker == workers_.end()) worker = hire();
  worker->task = task;
  ++busy_;
  // If it has gone, wait() finds that out.
  send_message(worker->socket.get(), {reinterpret_cast<const char*>(&task), sizeof task});
}

Delivery Workers::wait() {
  std::vector<pollfd> sockets;
  while (true) {
    sockets.clear();
    for (Worker& worker : workers_) {
      if (interrupt_signal() != 0 && !std::exchange(worker.interrupted, true)) {
        kill(worker.id, interrupt_signal());
      }
      sockets.push_back({worker.task ? worker.socket.get() : -1, POLLIN, 0});
    }
    const bool quiet = poll(sockets.data(), sockets.size(), kPollMilliseconds) <= 0;
    auto worker = workers_.begin();
    for (const pollfd& socket : sockets) {
      if (socket.revents != 0) return collect(worker);
      // A process that the plugin started may hold the socket open.
      if (quiet && worker->task && has_ended(worker->id)) ::shutdown(socket.fd, SHUT_RD);
      ++worker;
    }
  }
}

Delivery Workers::collect(Place worker) {
  const Task task = std::exchange(worker->task, std::nullopt).value_or(Task{});
  --busy_;
  const std::optional<std::string> message = receive_message(worker->socket.get());
  if (!message) {
    const std::string cause = describe_ending(dismiss(worker));
    if (interrupt_signal() != 0) return {task, Delivery::Ending::interrupted};
    return {task, Delivery::Ending::failed, cause};
  }
  Delivery delivery = Delivery::unpack(*message);
  if (delivery.ending == Delivery::Ending::finished) {
    workers_.splice(workers_.end(), workers_, worker);  // So that each is heard in its turn.
  } else {
    dismiss(worker);  // It is ending, or its memory may be damaged.
  }
  return delivery;
}

}  // namespace bitclimb
