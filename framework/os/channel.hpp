#pragma once

#include <optional>
#include <span>
#include <string>

#include "os/files.hpp"

namespace bitclimb {

/// One end of a connection that carries whole messages between a process and its child.
class Channel {
 public:
  /// Throws std::runtime_error.
  static void connect(Channel& one, Channel& other);
  /// The position of the first that has a message or has lost its other end, within that time.
  static std::optional<std::size_t> wait_for_any(std::span<const Channel* const> channels,
                                                 int milliseconds);

  /// A message to an end that has gone is dropped.
  void send(std::string_view text) const;
  /// Waits for a message. Nothing when the other end has gone.
  std::optional<std::string> receive() const;
  /// Ends the connection, even if further processes have copies of it. What was sent can be read.
  void shut_down() const;
  /// Closes this process's copy.
  void close() { socket_.reset(); }

 private:
  Descriptor socket_;
};

}  // namespace bitclimb
