#include "os/channel.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/errors.hpp"

namespace bitclimb {
namespace {

bool receive_bytes(int socket, char* bytes, std::size_t size) {
  for (std::size_t got = 0; got < size;) {
    const ssize_t more = ::read(socket, bytes + got, size - got);
    if (more == 0 || (more < 0 && errno != EINTR)) return false;
    if (more > 0) got += more;
  }
  return true;
}

}  // namespace

void Channel::connect(Channel& one, Channel& other) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::runtime_error("cannot start a process: " + system_message(errno));
  }
  one.socket_.reset(ends[0]);
  other.socket_.reset(ends[1]);
}

std::optional<std::size_t> Channel::wait_for_any(std::span<const Channel* const> channels,
                                                 int milliseconds) {
  std::vector<pollfd> sockets;
  for (const Channel* channel : channels) sockets.push_back({channel->socket_.get(), POLLIN, 0});
  if (poll(sockets.data(), sockets.size(), milliseconds) <= 0) return std::nullopt;
  return std::ranges::find_if(sockets, &pollfd::revents) - sockets.begin();
}

// A message is its length, and then its bytes.
void Channel::send(std::string_view text) const {
  const std::uint64_t size = text.size();
  const std::string bytes =
      std::string(reinterpret_cast<const char*>(&size), sizeof size).append(text);
  for (std::string_view left = bytes; !left.empty();) {
    const ssize_t sent = ::send(socket_.get(), left.data(), left.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    if (sent > 0) left.remove_prefix(sent);
  }
}

std::optional<std::string> Channel::receive() const {
  std::uint64_t size = 0;
  if (!receive_bytes(socket_.get(), reinterpret_cast<char*>(&size), sizeof size))
    return std::nullopt;
  std::string text(size, '\0');
  if (!receive_bytes(socket_.get(), text.data(), size)) return std::nullopt;
  return text;
}

void Channel::shut_down() const { ::shutdown(socket_.get(), SHUT_RDWR); }

}  // namespace bitclimb
